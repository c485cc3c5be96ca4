/* One line for each step, indented by its thread's nesting.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "print.h"

static void print_guard(const Step *step)
{
   if (step->operand < GUARD_ISOLATED)
      g_print(" lock %u", step->operand);
   else
      g_print(step->operand == GUARD_ISOLATED ? " isolated" : " operation");
}

static void print_range(const Step *step)
{
   g_print(" %u..%u", step->offset, step->offset + step->size - 1);
}

static void print_dependences(const Step *step)
{
   static const char *const names[] = {"", "in", "out", "inout"};
   for (guint key = 0; key < KEYS; key++)
      if (step->depend[key] != DEPEND_NONE)
         g_print(" depend(%s: k%u)", names[step->depend[key]], key);
}

static void print_task(const Step *step)
{
   g_print(" t%u", step->operand);
   print_dependences(step);
}

static void print_scope(const Step *step)
{
   g_print(" s%u", step->scope);
}

static void print_task_in_scope(const Step *step)
{
   g_print(" t%u in s%u", step->operand, step->scope);
}

static void print_team(const Step *step)
{
   g_print(" s%u num_threads(%u)", step->scope, step->size);
}

static void print_key(const Step *step)
{
   g_print(" k%u", step->operand);
}

static const struct {
   const char *name;
   void (*print_operands)(const Step *step);
   int indent;
} forms[] = {
   [STEP_PROGRAM] = {"program", NULL, 0},
   [STEP_READ] = {"read", print_range, 0},
   [STEP_WRITE] = {"write", print_range, 0},
   [STEP_UPDATE] = {"update", print_range, 0},
   [STEP_ENTER] = {"enter", print_guard, 1},
   [STEP_LEAVE] = {"leave", print_guard, -1},
   [STEP_TASK_BEGIN] = {"begin", NULL, 1},
   [STEP_TASK_END] = {"end", NULL, -1},
   [STEP_SCOPE_END] = {"close", print_scope, -1},
   [STEP_SPAWN] = {"spawn", print_task, 0},
   [STEP_ASYNC] = {"async", print_task, 0},
   [STEP_ASYNC_IN] = {"async", print_task_in_scope, 0},
   [STEP_CREATE] = {"create", print_task, 0},
   [STEP_SYNC] = {"sync", NULL, 0},
   [STEP_FINISH] = {"finish", print_scope, 1},
   [STEP_GET] = {"get", print_task, 0},
   [STEP_SIGNAL] = {"signal", print_key, 0},
   [STEP_WAIT] = {"wait", print_key, 0},
   [STEP_PARALLEL] = {"parallel", print_team, 1},
   [STEP_PHASE] = {"up to a barrier", print_scope, 1},
   [STEP_MEMBER] = {"one thread", print_task, 0},
   [STEP_SINGLE] = {"single", print_task, 0},
   [STEP_OMP_TASK] = {"task", print_task, 0},
   [STEP_UNDEFERRED_TASK] = {"task if(0)", print_task, 0},
   [STEP_TASKGROUP] = {"taskgroup", print_scope, 1},
   [STEP_TASKWAIT] = {"taskwait", NULL, 0},
   [STEP_TASKWAIT_DEPEND] = {"taskwait", print_dependences, 0},
};

void print_program(const Program *program, int byte)
{
   int depths[MAX_THREADS] = {0};
   for (guint i = 0; i < program->steps->len; i++) {
      const Step *step = &g_array_index(program->steps, Step, i);
      if (byte >= 0 && forms[step->kind].print_operands == print_range
          && (guint)byte - step->offset >= step->size)
         continue;
      int *depth = &depths[step->thread];
      *depth += MIN(forms[step->kind].indent, 0);
      g_print("  thread %u  %*st%u: %s", step->thread, 2 * *depth, "", step->task,
              forms[step->kind].name);
      if (forms[step->kind].print_operands)
         forms[step->kind].print_operands(step);
      g_print("\n");
      *depth += MAX(forms[step->kind].indent, 0);
   }
}
