/* Builds a program's graph by brute force: every step is held against every task and access.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "program.h"

typedef struct {
   Step step;
   guint node, guards;
} Access;

Program *program_new(void)
{
   Program *program = g_new0(Program, 1);
   program->steps = g_array_new(FALSE, FALSE, sizeof(Step));
   program->accesses = g_array_new(FALSE, FALSE, sizeof(Access));
   program->dag = dag_new();
   program->tasks[ROOT_TASK].state = TASK_RUNNING;
   program->task_count = program->scope_count = 1;
   program_append(program, (Step){.kind = STEP_PROGRAM});
   return program;
}

void program_free(Program *program)
{
   g_array_unref(program->steps);
   g_array_unref(program->accesses);
   dag_free(program->dag);
   g_free(program);
}

static gboolean races(const Program *program, const Access *earlier, const Step *access)
{
   const Task *task = &program->tasks[access->task];
   return earlier->step.offset < access->offset + access->size
          && access->offset < earlier->step.offset + earlier->step.size
          && (earlier->step.kind != STEP_READ || access->kind != STEP_READ)
          && !(earlier->guards & task->guards)
          && !dag_reaches(program->dag, earlier->node, task->node);
}

guint program_count_rivals(const Program *program, const Step *access)
{
   gboolean counted[MAX_TASKS] = {FALSE};
   guint rivals = 0;
   for (guint i = 0; i < program->accesses->len; i++) {
      const Access *earlier = &g_array_index(program->accesses, Access, i);
      if (!counted[earlier->step.task] && races(program, earlier, access)) {
         counted[earlier->step.task] = TRUE;
         rivals++;
      }
   }
   return rivals;
}

static void run_access(Program *program, const Step *step)
{
   guint end = step->offset + step->size;
   g_assert(end <= WINDOW_BYTES);
   for (guint byte = step->offset; byte < end; byte++)
      program->verdicts[byte] = MAX(program->verdicts[byte], BYTE_RACE_FREE);
   for (guint i = 0; i < program->accesses->len; i++) {
      const Access *earlier = &g_array_index(program->accesses, Access, i);
      if (!races(program, earlier, step))
         continue;
      guint shared_end = MIN(end, earlier->step.offset + earlier->step.size);
      for (guint byte = MAX(step->offset, earlier->step.offset); byte < shared_end; byte++)
         program->verdicts[byte] = BYTE_RACY;
   }
   const Task *task = &program->tasks[step->task];
   Access access = {*step, task->node, task->guards};
   g_array_append_val(program->accesses, access);
}

static gboolean depends_on(const Step *later, const Step *earlier)
{
   for (guint key = 0; key < KEYS; key++)
      if (later->depend[key] != DEPEND_NONE && earlier->depend[key] != DEPEND_NONE
          && (later->depend[key] != DEPEND_IN || earlier->depend[key] != DEPEND_IN))
         return later->task == earlier->task;
   return FALSE;
}

gboolean program_joins(const Program *program, const Step *step, guint task)
{
   const Task *joiner = &program->tasks[step->task];
   const Task *other = &program->tasks[task];
   StepKind kind = other->declaration.kind;
   gboolean is_child = other->declaration.task == step->task;
   if (task == ROOT_TASK || task == step->task)
      return FALSE;

   switch (step->kind) {
   case STEP_SYNC:
      return is_child && kind == STEP_SPAWN && other->home == joiner->scope;
   case STEP_SCOPE_END:
      return other->home == joiner->scope;
   case STEP_TASK_END:
      return (is_child && kind == STEP_SPAWN)
             || (joiner->declaration.kind == STEP_CREATE && other->home == joiner->home);
   case STEP_GET:
      return task == step->operand;
   case STEP_TASKWAIT:
      return is_child;
   case STEP_TASKWAIT_DEPEND:
      return depends_on(step, &other->declaration);
   default:
      return FALSE;
   }
}

/* Starts a new strand of `task`, after its last one and after `node`. */
static void continue_after(Program *program, Task *task, guint node)
{
   task->node = dag_add_successor(program->dag, task->node);
   dag_add_edge(program->dag, node, task->node);
}

static void run_join(Program *program, const Step *step)
{
   Task *joiner = &program->tasks[step->task];
   joiner->node = dag_add_successor(program->dag, joiner->node);
   for (guint task = 0; task < program->task_count; task++)
      if (program_joins(program, step, task)) {
         g_assert(program->tasks[task].state == TASK_ENDED);
         dag_add_edge(program->dag, program->tasks[task].node, joiner->node);
      }
}

static guint add_scope(Program *program, Scope scope)
{
   g_assert(program->scope_count < MAX_SCOPES);
   program->scopes[program->scope_count] = scope;
   return program->scope_count++;
}

static void run_declaration(Program *program, Step *step)
{
   g_assert(program->task_count < MAX_TASKS);
   step->operand = program->task_count++;
   Task *parent = &program->tasks[step->task];
   Task *child = &program->tasks[step->operand];
   child->declaration = *step;
   if (step->kind == STEP_CREATE)
      child->home = add_scope(program, (Scope){.owner = step->operand});
   else
      child->home = step->kind == STEP_ASYNC_IN ? step->scope : parent->scope;
   child->scope = child->home;
   child->node = dag_add_successor(program->dag, parent->node);
   child->continuation = parent->node = dag_add_successor(program->dag, parent->node);
   for (guint task = 0; task < step->operand; task++)
      if (depends_on(step, &program->tasks[task].declaration))
         dag_add_edge(program->dag, program->tasks[task].node, child->node);
}

static void run_signal(Program *program, Task *task, guint key)
{
   program->signals[key] = dag_add_successor(program->dag, program->signals[key]);
   dag_add_edge(program->dag, task->node, program->signals[key]);
   task->node = dag_add_successor(program->dag, task->node);
}

Step program_append(Program *program, Step step)
{
   Task *task = &program->tasks[step.task];
   switch (step.kind) {
   case STEP_PROGRAM:
      break;
   case STEP_READ:
   case STEP_WRITE:
   case STEP_UPDATE:
      run_access(program, &step);
      break;
   case STEP_ENTER:
   case STEP_LEAVE:
      task->guards ^= 1U << step.operand;
      break;
   case STEP_SPAWN:
   case STEP_ASYNC:
   case STEP_ASYNC_IN:
   case STEP_CREATE:
   case STEP_MEMBER:
   case STEP_SINGLE:
   case STEP_OMP_TASK:
   case STEP_UNDEFERRED_TASK:
      run_declaration(program, &step);
      break;
   case STEP_TASK_BEGIN:
      task->state = TASK_RUNNING;
      break;
   case STEP_TASK_END:
      run_join(program, &step);
      task->state = TASK_ENDED;
      if (task->declaration.kind == STEP_UNDEFERRED_TASK)
         continue_after(program, &program->tasks[task->declaration.task], task->node);
      break;
   case STEP_FINISH:
   case STEP_PARALLEL:
   case STEP_PHASE:
   case STEP_TASKGROUP:
      step.scope = task->scope = add_scope(program, (Scope){step.task, task->scope, TRUE});
      break;
   case STEP_SCOPE_END:
      run_join(program, &step);
      step.scope = task->scope;
      task->scope = program->scopes[task->scope].outer;
      break;
   case STEP_GET:
      program->tasks[step.operand].gets++;
      run_join(program, &step);
      break;
   case STEP_SYNC:
   case STEP_TASKWAIT:
   case STEP_TASKWAIT_DEPEND:
      run_join(program, &step);
      break;
   case STEP_SIGNAL:
      run_signal(program, task, step.operand);
      break;
   case STEP_WAIT:
      continue_after(program, task, program->signals[step.operand]);
      break;
   }
   g_array_append_val(program->steps, step);
   return step;
}
