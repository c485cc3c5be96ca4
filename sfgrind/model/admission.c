/* Telling which constructs a program uses.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/admission.h"
#include "model/scope.h"
#include "port/host.h"

static bool refused;
static uint32_t met; /* constructs */

static struct {
   Construct construct;
   Where *where;
   uint64_t last_strand; /* to have waited; only earlier ones can have been ordered */
} left_out;

/* In a depth-first run only the deepest task acts, and a declared one begins next. */
static const Task *deepest, *declared;

/* By task id, for those that can be got: the step of the parent that follows the create. */
static OrderStep **continuations;
static size_t continuation_capacity;

static void refuse(Construct construct, Where *where)
{
   if (refused)
      return;
   refused = true;
   host_refuse(construct, met | 1U << construct, where);
   model.engine = &idle_engine;
}

void admit(Construct construct)
{
   met |= 1U << construct;
   if (!engine_takes(model.engine, construct))
      refuse(construct, NULL);
}

/* The task is about to fork, join or end. A thread that does so itself is more than a worker, and
 * any task but the deepest shows that the run is not depth-first. */
static void admit_actor(const Task *task)
{
   if (task->kind == TASK_THREAD && model.task == task)
      admit(CONSTRUCT_THREAD);
   else if (declared || task != (deepest ? deepest : model.root))
      admit(CONSTRUCT_DEFERRED);
}

/* OpenMP's scopes need not nest. */
static bool must_nest(const Scope *scope)
{
   return scope->kind == SCOPE_SPAWNS || scope->kind == SCOPE_FINISH;
}

static void admit_async(const Task *child)
{
   admit(CONSTRUCT_ASYNC);
   const TaskRun *parent = child->parent->run;
   if (child->child_scope != parent->innermost)
      admit(CONSTRUCT_ESCAPE);
   /* Its join would take with it the first half of a future or an OpenMP task. */
   const Scope *around = parent->finish;
   while (around && around != child->child_scope && !around->implicit)
      around = around->enclosing;
   if (around != child->child_scope || met & TAKES(OPENMP))
      admit(CONSTRUCT_CROSSING);
}

void admit_fork(Task *child)
{
   switch (child->kind) {
   case TASK_SPAWN:
   case TASK_CALL:
      if (child->child_scope != child->parent->run->innermost)
         admit(CONSTRUCT_CROSSING);
      break;
   case TASK_ASYNC:
      admit_async(child);
      break;
   case TASK_FUTURE:
      /* Whether it is pure is known when it begins. */
      if (!engine_takes(model.engine, CONSTRUCT_PURE_FUTURE) || child->parent->run->purity)
         admit(CONSTRUCT_FUTURE);
      admit(CONSTRUCT_PURE_FUTURE);
      break;
   case TASK_THREAD:
      admit(CONSTRUCT_WORKER);
      break;
   case TASK_TEAM:
      admit(CONSTRUCT_TEAM);
      break;
   default:
      break;
   }
   admit_actor(child->parent);
   declared = child;
   child->run->innermost =
      child->child_scope && must_nest(child->child_scope) ? child->child_scope : NULL;
}

void admission_note_forked(const Task *child)
{
   if (child->kind != TASK_FUTURE
       && (child->kind != TASK_ASYNC || !engine_takes(model.engine, CONSTRUCT_ASYNC_GET)))
      return;
   continuations = port_reserve(MEMORY_MODEL, continuations, &continuation_capacity, child->id + 1,
                                sizeof(OrderStep *));
   continuations[child->id] = model.engine->step(child->parent->order);
}

void admit_begin(Task *task)
{
   if (task->kind == TASK_FUTURE && !task->run->purity)
      admit(CONSTRUCT_FUTURE);
   if (task != declared || task->run->below != task->parent)
      admit(CONSTRUCT_DEFERRED);
   declared = NULL;
   deepest = task;
}

void admit_end(const Task *task)
{
   admit_actor(task);
   if (task->run->innermost && task->run->innermost != task->child_scope)
      admit(CONSTRUCT_CROSSING);
   deepest = task->parent;
}

void admit_open(Task *owner, Scope *scope)
{
   admit(must_nest(scope)            ? CONSTRUCT_SPAWN
         : scope->kind == SCOPE_POOL ? CONSTRUCT_POOL
                                     : CONSTRUCT_OPENMP);
   admit_actor(owner);
   if (must_nest(scope)) {
      scope->outer = owner->run->innermost;
      owner->run->innermost = scope;
   }
}

void admit_close(Task *task, const Scope *scope)
{
   if (task)
      admit_actor(task);
   if (task && scope->unended)
      admit(CONSTRUCT_EARLY_JOIN);
   if (!must_nest(scope))
      return;
   if (task && task->run->innermost == scope)
      task->run->innermost = scope->outer;
   else
      admit(CONSTRUCT_CROSSING);
}

/* Where there are tasks, the thread is taken for a worker, whose join is not needed. */
static void admit_thread_join(void)
{
   if (met & (TAKES(SPAWN) | TAKES(ASYNC) | TAKES_FUTURES))
      admission_leave_out(CONSTRUCT_THREAD);
   else
      admit(CONSTRUCT_THREAD);
}

/* The get is distant if a task between the getter and the owner of the async's finish is not joined
 * by that finish or one inside it. */
static void admit_async_get(const Task *getter, const Task *async)
{
   admit(CONSTRUCT_ASYNC_GET);
   const Scope *finish = async->child_scope;
   for (; finish && finish->owner && getter && getter != finish->owner; getter = getter->parent)
      if (getter->kind == TASK_FUTURE || !getter->child_scope
          || getter->child_scope->round < finish->round) {
         admit(CONSTRUCT_DISTANT_ASYNC_GET);
         break;
      }
}

/* A get that does not follow the create's continuation got its handle by a race. The engines'
 * proofs rule that out. */
bool admit_get(Task *task, const Task *ended)
{
   if (ended->kind == TASK_THREAD) {
      admit_thread_join();
      return false;
   }
   admit_actor(task);
   if (ended->kind == TASK_ASYNC)
      admit_async_get(task, ended);
   if (refused || (ended->kind != TASK_FUTURE && ended->kind != TASK_ASYNC))
      return true;
   if (ended->got)
      admit(CONSTRUCT_SECOND_GET);
   if (!model.engine->precedes(continuations[ended->id], task->order))
      admit(CONSTRUCT_RACING_GET);
   if (!engine_takes(model.engine, CONSTRUCT_SECOND_GET))
      model.engine->drop_step(continuations[ended->id]);
   return true;
}

void admission_leave_out(Construct construct)
{
   if (!left_out.last_strand) {
      left_out.construct = construct;
      left_out.where = host_stack();
   }
   left_out.last_strand = strands_begun();
}

void admission_note_all_joined(void)
{
   left_out.last_strand = 0;
}

bool admit_race(const Strand *earlier, const Strand *later)
{
   if (!engine_is_limited())
      return true;
   if (!model.engine->takes)
      return false;
   if (earlier->task->kind == TASK_THREAD || later->task->kind == TASK_THREAD)
      refuse(CONSTRUCT_THREAD, NULL);
   else if (earlier->number < left_out.last_strand)
      refuse(left_out.construct, left_out.where);
   else
      return true;
   return false;
}
