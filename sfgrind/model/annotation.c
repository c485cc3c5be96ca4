/* Spawns, asyncs and futures.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/annotation.h"
#include "model/scope.h"

bool task_is_annotated(const Task *task)
{
   return task->kind == TASK_SPAWN || task->kind == TASK_ASYNC || task->kind == TASK_FUTURE;
}

static Task *find_annotated(uintptr_t handle)
{
   Task *task = task_find(handle);
   return task && task_is_annotated(task) ? task : NULL;
}

static Task *declare_async(Scope *finish, Where *where)
{
   Task *task =
      task_declare(model.task, TASK_ASYNC, scope_order(finish) ? finish : NULL, NULL, where);
   scope_hold(finish);
   scope_release(task->run->finish);
   task->run->finish = finish;
   return task;
}

Task *annotation_declare(TaskKind kind, Where *where)
{
   Task *parent = model.task;
   if (kind == TASK_ASYNC)
      return declare_async(parent->run->finish, where);
   return task_declare(parent, kind, kind == TASK_SPAWN ? scope_for_spawn(parent) : NULL, NULL,
                       where);
}

static bool encloses_running_task(const Scope *finish)
{
   const Scope *around = model.task->run->finish;
   while (around && around != finish)
      around = around->enclosing;
   return around != NULL;
}

Misuse annotation_async_in(uintptr_t handle, Where *where, Task **declared)
{
   Scope *finish = finish_find(handle);
   Misuse misuse = !scope_order(finish)             ? "the handle names no open finish"
                   : !encloses_running_task(finish) ? "that finish does not enclose this task"
                                                    : NULL;
   *declared = declare_async(misuse ? model.task->run->finish : finish, where);
   return misuse;
}

Misuse annotation_finish_end(uintptr_t handle)
{
   Task *task = model.task;
   const Scope *finish = finish_find(handle);
   if (!scope_order(finish) || finish->implicit)
      return "the handle names no open finish";
   if (finish->owner != task)
      return "another task began that finish";
   Misuse misuse = NULL;
   while (task->run->finish != finish) {
      finish_close(task);
      misuse = "a finish that began inside this one is still open";
   }
   Misuse unended = finish_close(task);
   return misuse ? misuse : unended;
}

Misuse annotation_get(uintptr_t handle)
{
   Task *task = find_annotated(handle);
   if (!task || task->kind == TASK_SPAWN)
      return "the handle names no future or async task";
   if (task->state != TASK_ENDED)
      return "it joins a task that has not ended";
   task_get(model.task, task);
   return NULL;
}

Misuse annotation_task_begin(uintptr_t handle)
{
   Task *task = find_annotated(handle);
   if (!task || task->state == TASK_ENDED)
      return "the handle names no task that is yet to run";
   if (task->state != TASK_DECLARED)
      return "the task has begun already";
   task_enter(task);
   return NULL;
}

/* Whether only annotated tasks lie between the running task and `task`. */
static bool is_open_here(const Task *task)
{
   const Task *open = model.task;
   while (open && open != task && task_is_annotated(open))
      open = open->run->below;
   return open == task;
}

/* Tasks that were begun inside it and left open end too, so that the nesting stays sound. */
Misuse annotation_task_end(uintptr_t handle)
{
   Task *task = find_annotated(handle);
   if (!task || task->state == TASK_ENDED)
      return "the handle names no running task";
   if (task->state == TASK_DECLARED)
      return "the task has not begun";
   if (!is_open_here(task))
      return "the task is not the one that this thread is running";
   Misuse misuse = NULL;
   for (;;) {
      Task *innermost = model.task;
      task_suspend();
      Misuse at_end = task_end(innermost);
      if (innermost == task)
         return misuse ? misuse : at_end;
      misuse = "a task that began inside this one has not ended";
   }
}
