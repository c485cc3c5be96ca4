/* Runs a script of OpenMP programs with real directives. The tool sees no task annotation.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "script.h"

#include <omp.h>
#include <sfgrind.h>

typedef struct {
   int keys[KEYS], count;
} KeyList;

static char keys[KEYS];

static const Step *run_block(const Step *step, char *window);

static KeyList keys_with(const Step *step, Depend depend)
{
   KeyList list = {{0}, 0};
   for (int key = 0; key < KEYS; key++)
      if (step->depend[key] == depend)
         list.keys[list.count++] = key;
   return list;
}

#define PRAGMA(...) _Pragma(#__VA_ARGS__)

/* Compilers call the runtime in one way for a fixed list and in another for an iterator. */
#define WITH_DEPENDENCES(step, directive, call) \
   KeyList in = keys_with(step, DEPEND_IN); \
   KeyList out = keys_with(step, DEPEND_OUT); \
   KeyList inout = keys_with(step, DEPEND_INOUT); \
   int count = in.count + out.count + inout.count; \
   if (count == 0) { \
      PRAGMA(omp directive) \
      (call); \
   } else if (count > 1) { \
      PRAGMA(omp directive depend(iterator(i = 0 \
                                           : in.count), \
                                  in \
                                  : keys[in.keys[i]]) depend(iterator(i = 0 \
                                                                      : out.count), \
                                                             out \
                                                             : keys[out.keys[i]]) \
                depend(iterator(i = 0 \
                                : inout.count), \
                       inout \
                       : keys[inout.keys[i]])) \
      (call); \
   } else if (in.count) { \
      PRAGMA(omp directive depend(in : keys[in.keys[0]])) \
      (call); \
   } else if (out.count) { \
      PRAGMA(omp directive depend(out : keys[out.keys[0]])) \
      (call); \
   } else { \
      PRAGMA(omp directive depend(inout : keys[inout.keys[0]])) \
      (call); \
   }

static void run_task(const Step *step, char *window)
{
   WITH_DEPENDENCES(step, task if (step->kind == STEP_OMP_TASK), run_block(step + 1, window))
}

static void run_taskwait(const Step *step)
{
   WITH_DEPENDENCES(step, taskwait, (void)0)
}

static void run_phase(const Step *phase, guint rank, char *window)
{
   const Step *part = phase + 1;
   if (part->kind == STEP_SINGLE) {
#pragma omp single nowait
      run_block(part + 1, window);
   } else {
      while (rank-- > 0)
         part += part->length;
      run_block(part + 1, window);
   }
}

/* Threads draw lots for their parts: omp_get_thread_num() would tell the tool that the memory
 * which they touch next is bound to the thread. */
static void run_region(const Step *region, char *window)
{
   gint next_rank = 0;
#pragma omp parallel num_threads(region->size)
   {
      g_assert(omp_get_num_threads() == (int)region->size);
      SFGRIND_IGNORE_BEGIN();
      guint rank = (guint)g_atomic_int_add(&next_rank, 1);
      SFGRIND_IGNORE_END();
      for (const Step *phase = region + 1; phase->kind == STEP_PHASE; phase += phase->length) {
         if (phase != region + 1) {
#pragma omp barrier
         }
         run_phase(phase, rank, window);
      }
   }
}

static const Step *run_critical(const Step *step, char *window)
{
   const Step *last;
   if (step->operand == GUARD_LOCK) {
#pragma omp critical
      last = run_block(step + 1, window);
   } else if (step->operand == GUARD_LOCK + 1) {
#pragma omp critical(second)
      last = run_block(step + 1, window);
   } else {
#pragma omp critical(third)
      last = run_block(step + 1, window);
   }
   return last;
}

/* Returns the step after this one's construct. */
static const Step *run_step(const Step *step, char *window)
{
   switch (step->kind) {
   case STEP_TASK_BEGIN:
      break;
   case STEP_ENTER:
      return run_critical(step, window) + 1;
   case STEP_PARALLEL:
      run_region(step, window);
      break;
   case STEP_OMP_TASK:
   case STEP_UNDEFERRED_TASK:
      run_task(step, window);
      break;
   case STEP_TASKGROUP:
#pragma omp taskgroup
      run_block(step + 1, window);
      break;
   case STEP_TASKWAIT:
   case STEP_TASKWAIT_DEPEND:
      run_taskwait(step);
      break;
   default:
      script_access(step, window);
   }
   return step + MAX(step->length, 1);
}

/* Returns the step that closes the block. */
static const Step *run_block(const Step *step, char *window)
{
   while (step->kind != STEP_TASK_END && step->kind != STEP_SCOPE_END && step->kind != STEP_LEAVE)
      step = run_step(step, window);
   return step;
}

int main(int argc, char **argv)
{
   Script script = script_load(argc, argv);
   omp_set_dynamic(0);
   omp_set_max_active_levels(2);
   char *window = script.arena;
   for (const Step *step = script.steps; step < script.end; window += WINDOW_BYTES) {
      VALGRIND_PRINTF(LOG_PROGRAM "\n");
      for (step++; step < script.end && step->kind != STEP_PROGRAM;)
         step = run_step(step, window);
   }
   VALGRIND_PRINTF(LOG_DONE "\n");
   return 0;
}
