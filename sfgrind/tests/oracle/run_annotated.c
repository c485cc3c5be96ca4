/* Runs a script of annotated programs, each step on the thread that it names.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "script.h"

#include <sfgrind.h>

/* Threads take turns, so this is never in use twice at once. The tool is told to skip it. */
static struct {
   Script script;
   const Step *next;
   char *window;
   SfTask tasks[MAX_TASKS];
   SfFinish finishes[MAX_SCOPES];
   guint turn;
   GMutex mutex;
   GCond wake[MAX_THREADS];
} run;

static char guard_names[GUARDS];

static void give_turn(guint thread)
{
   g_mutex_lock(&run.mutex);
   run.turn = thread;
   g_cond_signal(&run.wake[thread]);
   g_mutex_unlock(&run.mutex);
}

static void await_turn(guint thread)
{
   g_mutex_lock(&run.mutex);
   while (run.turn != thread)
      g_cond_wait(&run.wake[thread], &run.mutex);
   g_mutex_unlock(&run.mutex);
}

/* Returns NULL at the script's end. */
static const Step *take_step(guint thread)
{
   if (run.next < run.script.end && run.next->thread != thread) {
      SFGRIND_IGNORE_BEGIN();
      give_turn(run.next->thread);
      await_turn(thread);
      SFGRIND_IGNORE_END();
   }
   return run.next < run.script.end ? run.next++ : NULL;
}

static void enter(const Step *step)
{
   if (step->operand == GUARD_ISOLATED)
      SFGRIND_ISOLATED_BEGIN();
   else if (step->operand == GUARD_OPERATION)
      SFGRIND_OP_BEGIN(&guard_names[step->task % KEYS], step->task % 2);
   else
      SFGRIND_LOCK_ACQUIRED(&guard_names[step->operand]);
}

static void leave(const Step *step)
{
   if (step->operand == GUARD_ISOLATED)
      SFGRIND_ISOLATED_END();
   else if (step->operand == GUARD_OPERATION)
      SFGRIND_OP_END();
   else
      SFGRIND_LOCK_RELEASED(&guard_names[step->operand]);
}

static void run_steps(void *thread);

static void run_step(const Step *step)
{
   switch (step->kind) {
   case STEP_PROGRAM:
      run.window = run.window ? run.window + WINDOW_BYTES : run.script.arena;
      VALGRIND_PRINTF(LOG_PROGRAM "\n");
      break;
   case STEP_ENTER:
      enter(step);
      break;
   case STEP_LEAVE:
      leave(step);
      break;
   case STEP_SPAWN:
      run.tasks[step->operand] = SFGRIND_SPAWN();
      break;
   case STEP_ASYNC:
      run.tasks[step->operand] = SFGRIND_ASYNC();
      break;
   case STEP_ASYNC_IN:
      run.tasks[step->operand] = SFGRIND_ASYNC_IN(run.finishes[step->scope]);
      break;
   case STEP_CREATE:
      run.tasks[step->operand] = SFGRIND_CREATE();
      break;
   case STEP_TASK_BEGIN:
      sfgrind_run_task_(run.tasks[step->task], run_steps, GUINT_TO_POINTER(step->thread));
      break;
   case STEP_SYNC:
      SFGRIND_SYNC();
      break;
   case STEP_FINISH:
      run.finishes[step->scope] = SFGRIND_FINISH_BEGIN();
      break;
   case STEP_SCOPE_END:
      SFGRIND_FINISH_END(run.finishes[step->scope]);
      break;
   case STEP_GET:
      SFGRIND_GET(run.tasks[step->operand]);
      break;
   case STEP_SIGNAL:
      SFGRIND_SIGNAL(run.window + step->operand);
      break;
   case STEP_WAIT:
      SFGRIND_WAIT(run.window + step->operand);
      break;
   default:
      script_access(step, run.window);
   }
}

/* Runs until the end of the current task. */
static void run_steps(void *thread)
{
   const Step *step;
   while ((step = take_step(GPOINTER_TO_UINT(thread))) && step->kind != STEP_TASK_END)
      run_step(step);
}

static void *run_worker(void *thread)
{
   SFGRIND_IGNORE_BEGIN();
   await_turn(GPOINTER_TO_UINT(thread));
   SFGRIND_IGNORE_END();
   run_steps(thread);
   return NULL;
}

int main(int argc, char **argv)
{
   SFGRIND_BENIGN(&run, sizeof run);
   run.script = script_load(argc, argv);
   run.next = run.script.steps;
   guint thread_count = 1;
   for (const Step *step = run.script.steps; step < run.script.end; step++)
      thread_count = MAX(thread_count, step->thread + 1);

   GThread *threads[MAX_THREADS];
   SFGRIND_IGNORE_BEGIN();
   for (guint thread = 1; thread < thread_count; thread++)
      threads[thread] = g_thread_new("worker", run_worker, GUINT_TO_POINTER(thread));
   SFGRIND_IGNORE_END();
   run_steps(GUINT_TO_POINTER(0));
   SFGRIND_IGNORE_BEGIN();
   for (guint thread = 1; thread < thread_count; thread++) {
      give_turn(thread);
      g_thread_join(threads[thread]);
   }
   SFGRIND_IGNORE_END();
   VALGRIND_PRINTF(LOG_DONE "\n");
   return 0;
}
