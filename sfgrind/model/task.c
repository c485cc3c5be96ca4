/* The life of a task.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/task.h"
#include "model/admission.h"
#include "model/locks/lock.h"
#include "model/locks/word_lock.h"
#include "model/named_job.h"
#include "model/purity.h"
#include "model/scope.h"
#include "model/strand.h"
#include "model/worksharing.h"
#include "port/id_pool.h"

Model model;

/* Bit 31 of a handle is left to finish scopes. */
static IdPool tasks = ID_POOL("live tasks", MEMORY_MODEL, Task, INT32_MAX);
static PortPool runs = PORT_POOL(MEMORY_MODEL, sizeof(TaskRun));

static bool can_be_got(const Task *task)
{
   return task->kind == TASK_ASYNC || task->kind == TASK_FUTURE;
}

static Task *new_task(TaskKind kind)
{
   uint32_t id = id_pool_take(&tasks);
   Task *task = ID_POOL_AT(&tasks, Task, id);
   *task = (Task){.references = 1,
                  .id = id,
                  .number = ++model.tasks_declared,
                  .kind = kind,
                  .thread_task = task,
                  .run = port_take(&runs)};
   *task->run = (TaskRun){.stack_top = UINTPTR_MAX};
   return task;
}

void model_start(Thread *main_thread, const Engine *engine)
{
   model.engine = engine;
   model.thread = main_thread;
   model.root = task_hold(new_task(TASK_ROOT));
   model.root->order = engine->start();
   task_enter(model.root);
}

void model_switch_thread(Thread *thread)
{
   strand_interrupt();
   model.thread = thread;
   model.task = thread->top;
}

Task *task_hold(Task *task)
{
   if (task && SF_UNLIKELY(!++task->references))
      port_exhausted("references to one task");
   return task;
}

void task_release(Task *task)
{
   SF_ASSERT(!task || task->references);
   while (task && !--task->references) {
      SF_ASSERT(task->state == TASK_ENDED && !task->run);
      Task *parent = task->parent;
      if (task->order)
         model.engine->drop_task(task->order);
      scope_release(task->child_scope);
      scope_release(task->group_scope);
      lockset_release(task->borrowed);
      task->number = 0;
      id_pool_give(&tasks, task->id);
      task = parent;
   }
}

size_t tasks_alive(void)
{
   return tasks.live;
}

uintptr_t task_handle(const Task *task)
{
   return task->number << 32 | task->id;
}

Task *task_find(uintptr_t handle)
{
   uint32_t id = (uint32_t)handle;
   Task *task = id && id <= tasks.highest ? ID_POOL_AT(&tasks, Task, id) : NULL;
   return task && task->number && task_handle(task) == handle ? task : NULL;
}

void task_note_outgoing_edge(Task *task)
{
   word_acquire_deferred(task);
   strand_end();
   if (task->run && task->run->locks)
      locks_note_outgoing_edge(task);
   if (SF_UNLIKELY(model.has_named_jobs))
      named_jobs_note_outgoing_edge(task);
}

/* Of a task's scopes, the one that is sure to join it. */
static Scope *last_scope(const Task *task)
{
   return task->group_scope ? task->group_scope : task->child_scope;
}

static void fork_order(Task *task)
{
   if (engine_is_limited())
      admit_fork(task);
   Scopes joiners = {scope_order(task->child_scope), scope_order(task->group_scope)};
   task->order = model.engine->fork(task->parent->order, task->kind, joiners);
   if (engine_is_limited())
      admission_note_forked(task);
   task->span = task->parent->span;
   task->group_round = task->group_scope ? task->group_scope->round : 0;
   model.tasks_unjoined++;
   scope_add(task->child_scope);
   scope_add(task->group_scope);
   model_observe(GRAPH_FORK, task, 0);
}

Task *task_declare(Task *parent, TaskKind kind, Scope *child_scope, Scope *group_scope,
                   Where *where)
{
   SF_ASSERT(parent->run && kind != TASK_ROOT);
   task_note_outgoing_edge(parent);

   Task *task = new_task(kind);
   task->parent = task_hold(parent);
   task->depth = parent->depth + 1;
   task->where = where;
   task->named_job = kind == TASK_THREAD ? 0 : parent->named_job;
   if (parent->run->locks || parent->borrowed)
      locks_lend(parent, task);
   task->child_scope = scope_hold(child_scope);
   task->group_scope = scope_hold(group_scope);
   if (kind != TASK_THREAD && kind != TASK_IMPLICIT)
      task->thread_task = parent->thread_task;
   if (kind == TASK_EXPLICIT) {
      task->host_chunk =
         parent->kind == TASK_IMPLICIT ? chunk_number(parent->run->chunk) : parent->host_chunk;
      task->run->ordered_up_to = parent->run->ordered_up_to;
   }
   if (kind != TASK_THREAD)
      task->run->finish = scope_hold(parent->run->finish);
   task->run->purity = purity_hold(parent->run->purity);
   if (can_be_got(task))
      task_hold(task);
   if (can_be_got(task) || kind == TASK_THREAD || kind == TASK_JOB)
      task->has_non_tree_edge = parent->has_non_tree_edge = true;
   if (kind != TASK_IMPLICIT && kind != TASK_EXPLICIT && kind != TASK_TEAM)
      model.saw_parallelism = true;
   fork_order(task);
   return task;
}

static void begin_order(Task *task)
{
   if (engine_is_limited() && task->parent)
      admit_begin(task);
   if (model.engine->begin && task->parent)
      model.engine->begin(task->order);
}

void task_enter(Task *task)
{
   SF_ASSERT(task->state == TASK_DECLARED || task->state == TASK_SUSPENDED);
   strand_end();
   bool first_time = task->state == TASK_DECLARED;
   task->state = TASK_RUNNING;
   task->run->below = model.thread->top;
   task->run->thread = model.thread;
   model.task = model.thread->top = task;
   if (first_time)
      begin_order(task);
   if (first_time && task->kind == TASK_FUTURE)
      finish_open(task, NULL)->implicit = true;
}

void task_suspend(void)
{
   strand_end();
   Task *task = model.task;
   SF_ASSERT(task == model.thread->top && task->state == TASK_RUNNING
             && task->run->thread == model.thread);
   task->state = TASK_SUSPENDED;
   task->run->thread = NULL;
   model.task = model.thread->top = task->run->below;
}

static void end_order(Task *task)
{
   /* A scope that was reopened meanwhile has given up on this task. */
   Scope *group_scope =
      task->group_scope && task->group_scope->round == task->group_round ? task->group_scope : NULL;
   if (engine_is_limited())
      admit_end(task);
   model.engine->end(task->order,
                     (Scopes){scope_order(task->child_scope), scope_order(group_scope)});
   scope_note_end(task->child_scope, task, last_scope(task) == task->child_scope);
   scope_note_end(group_scope, task, true);
}

/* Joins the finishes and spawns that the task has left open. Returns the first misuse. */
static Misuse close_own_scopes(Task *task)
{
   Misuse misuse = NULL;
   while (task->run->finish && task->run->finish->owner == task) {
      bool left_open = !task->run->finish->implicit;
      Misuse unended = finish_close(task);
      misuse = misuse      ? misuse
               : left_open ? "the task ends inside a finish that it began"
                           : unended;
   }
   Misuse unended = scope_sync(task);
   return misuse ? misuse : unended;
}

Misuse task_end(Task *task)
{
   SF_ASSERT(task->run && task != model.task && task != model.root);
   word_acquire_deferred(task);
   strand_end();
   Misuse misuse = close_own_scopes(task);
   Misuse held = task->run->locks ? locks_abandon(task) : NULL;
   end_order(task);
   task->state = TASK_ENDED;
   if (task->has_non_tree_edge && task->parent)
      task->parent->has_non_tree_edge = true;
   scope_release(task->run->finish);
   purity_release(task->run->purity);
   if (task->run->first_twin)
      strand_release(task->run->first_twin);
   port_give(&runs, task->run);
   task->run = NULL;
   /* Anyone else who means to get the task says so by setting `has_non_tree_edge`. */
   if (!task->has_non_tree_edge) {
      model.engine->drop_task(task->order);
      task->order = NULL;
   }
   task_release(task);
   return misuse ? misuse : held;
}

/* A task in a scope counts as joined when the scope is. Any other does at its first get. */
void task_get(Task *task, Task *ended)
{
   SF_ASSERT(task->run && ended->state == TASK_ENDED && ended->order);
   strand_end();
   if (engine_is_limited() && !admit_get(task, ended))
      return;
   model.engine->get(task->order, ended->order);
   model_observe(GRAPH_GET, task, (uintptr_t)ended);
   task->span = SF_MAX(task->span, ended->span);
   bool first_join = !ended->got && !last_scope(ended) && ended != model.root;
   ended->got = true;
   if (first_join)
      scope_count_joined(1);
}

void task_pause(Task *task)
{
   task_note_outgoing_edge(task);
   end_order(task);
   model.engine->drop_task(task->order);
   task->order = NULL;
   task->run->ordered_up_to = strands_begun();
}

void task_resume(Task *task)
{
   SF_ASSERT(!task->order && task->run);
   fork_order(task);
   begin_order(task);
}

bool task_is_joined(const Task *task)
{
   return task->state == TASK_ENDED
          && (task->got || (task->child_scope && task->child_scope->joined)
              || (task->group_scope
                  && (task->group_scope->joined || task->group_scope->round != task->group_round)));
}

Task *task_common_ancestor(Task *a, Task *b)
{
   while (a != b) {
      if (a->depth >= b->depth)
         a = a->parent;
      else
         b = b->parent;
   }
   return a;
}
