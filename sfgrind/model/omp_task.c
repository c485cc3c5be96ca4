/* Explicit tasks.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/omp_task.h"
#include "model/admission.h"
#include "model/dependence.h"
#include "model/scope.h"

static PortMap awaiting_events; /* to tasks */
static PortMap early_events;    /* to edges */

Task *omp_task_declare(unsigned flags, Where *where)
{
   Task *parent = model.task;
   bool included = omp_of(parent)->final;
   Scope *group = omp_group_scope(parent);
   Task *task = task_declare(parent, TASK_EXPLICIT, omp_children_scope(parent), group, where);
   OmpTask *omp = omp_of(task);
   omp->group = scope_hold(group);
   omp->final = included || flags & OMP_TASK_FINAL;
   /* Outside any region there is no team to defer to, and both runtimes run the task at once. */
   bool without_team = parent->thread_task->kind != TASK_IMPLICIT && !(flags & OMP_TASK_TARGET);
   omp->undeferred = included || without_team || flags & OMP_TASK_UNDEFERRED;
   task->has_non_tree_edge = omp->undeferred;
   if (omp->undeferred && model.engine->undefer)
      model.engine->undefer(task->order);
   model.saw_parallelism |= !omp->undeferred;
   return task;
}

void omp_task_enter(Task *task)
{
   bool first_time = task->state == TASK_DECLARED;
   task_enter(task);
   if (first_time)
      dependences_await(task);
}

/* The task releases its dependents, and a parent that has waited for it gets it. */
static void complete(Task *task)
{
   Task *parent = task->parent;
   bool parent_waited = omp_of(task)->undeferred && parent->state != TASK_ENDED;
   dependences_satisfy(task);
   omp_retire(task);
   task_hold(task);
   task_end(task);
   if (parent_waited)
      task_get(parent, task);
   task_release(task);
}

/* A detached task waits for its event. If it is undeferred, its parent still goes on only after its
 * body. */
void omp_task_end(Task *task)
{
   if (task->state == TASK_DECLARED)
      omp_task_enter(task);
   if (task == model.task) {
      dependences_unlock(task);
      task_suspend();
   }
   OmpTask *omp = omp_of(task);
   omp->body_ended = true;
   if (!omp->detached) {
      complete(task);
   } else if (omp->undeferred && task->parent == model.task) {
      Edge body = {0};
      edge_signal(task, &body);
      edge_wait(model.task, &body);
      edge_clear(&body);
   }
}

void omp_task_attach(Task *task, uintptr_t event)
{
   admit(CONSTRUCT_DETACH);
   Edge *fulfilled = port_map_remove(&early_events, event);
   if (fulfilled) {
      dependences_add_prerequisite(task, fulfilled);
      edges_drop(fulfilled);
   } else if (!port_map_find(&awaiting_events, event)) {
      omp_of(task)->detached = true;
      port_map_add(&awaiting_events, event, task);
   }
}

void omp_event_fulfil(uintptr_t event)
{
   Task *task = port_map_remove(&awaiting_events, event);
   if (!task) {
      if (model.task)
         edges_signal(&early_events, event);
      return;
   }
   if (model.task) {
      Edge fulfilled = {0};
      edge_signal(model.task, &fulfilled);
      dependences_add_prerequisite(task, &fulfilled);
   }
   omp_of(task)->detached = false;
   if (omp_of(task)->body_ended)
      complete(task);
}
