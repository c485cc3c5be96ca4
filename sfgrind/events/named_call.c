/* A call is a task until it returns. Its caller's frame has a scope until that returns.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "events/named_call.h"
#include "events/frames.h"
#include "model/scope.h"
#include "process/stack.h"
#include "process/thread.h"

static void caller_returned(UWord argument)
{
   Scope *scope = (Scope *)argument;
   Task *owner = scope->owner;
   if (owner->state != TASK_ENDED)
      scope_join(owner, scope);
   else
      scope_abandon(scope);
   task_release(owner);
   scope_release(scope);
}

static void call_returned(UWord handle)
{
   Task *task = task_find(handle);
   if (task && task == model.task) {
      task_suspend();
      task_end(task);
   }
}

static Scope *scope_of_caller(Addr sp)
{
   Addr frame_end = stack_frame_end(2);
   Addr last_byte = frame_end > sp ? frame_end - 1 : running_thread->stack.end;
   const PendingReturn *next = stack_next_return();
   if (next && next->action == caller_returned && next->sp == last_byte
       && ((Scope *)next->argument)->owner == model.task)
      return (Scope *)next->argument;
   Scope *scope = scope_open(task_hold(model.task), SCOPE_SPAWNS);
   stack_on_return(last_byte, caller_returned, (UWord)scope);
   return scope;
}

void named_call_spawn(void)
{
   Addr sp = VG_(get_SP)(running_thread->tid);
   /* A loop may branch back to the first instruction. */
   if (!model.task || !checking_enabled || running_thread->in_handlers
       || (model.task->kind == TASK_CALL && model.task->run->stack_top == sp))
      return;
   stack_note_use();
   Addr ips[VG_(clo_backtrace_size) + 1];
   UInt depth = VG_(get_StackTrace)(running_thread->tid, ips, SF_COUNT(ips), NULL, NULL, 0);
   ExeContext *call = VG_(make_ExeContext_from_StackTrace)(ips + (depth > 1), depth - (depth > 1));
   Task *task = task_declare(model.task, TASK_CALL, scope_of_caller(sp), NULL, call);
   task_enter(task);
   task->run->stack_top = sp;
   stack_clear_below_sp();
   stack_on_return(sp, call_returned, task_handle(task));
   thread_note_task();
}

void named_call_sync(void)
{
   for (const PendingReturn *next; (next = stack_next_return()) && next->action == caller_returned;)
      stack_return_through(caller_returned);
}
