/* The requests of sfgrind.h. None of their arguments is trusted.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "events/requests.h"
#include "errors/errors.h"
#include "events/allocation.h"
#include "events/frames.h"
#include "events/inquiry.h"
#include "events/mappings.h"
#include "events/monitor.h"
#include "events/threads.h"
#include "history/history.h"
#include "model/annotation.h"
#include "model/locks/lock.h"
#include "model/operation.h"
#include "model/purity.h"
#include "model/scope.h"
#include "model/sync_object.h"
#include "preload/requests.h"
#include "process/memory.h"
#include "process/stack.h"
#include "verdict/clash.h"

#define REQUEST(name) VG_USERREQ__SFGRIND_##name
#define NAMED(name) [REQUEST(name) - REQUEST(SPAWN)] = "SFGRIND_" #name

/* More than sfgrind_run_task_ needs at any level of optimisation. */
enum { LARGEST_EXACT_FRAME = 512 };

static const HChar *const names[] = {
   NAMED(SPAWN),         NAMED(SYNC),          NAMED(ASYNC),          NAMED(ASYNC_IN),
   NAMED(FINISH_BEGIN),  NAMED(FINISH_END),    NAMED(CREATE),         NAMED(GET),
   NAMED(TASK_BEGIN),    NAMED(TASK_END),      NAMED(ISOLATED_BEGIN), NAMED(ISOLATED_END),
   NAMED(LOCK_ACQUIRED), NAMED(LOCK_RELEASED), NAMED(SIGNAL),         NAMED(WAIT),
   NAMED(IGNORE_BEGIN),  NAMED(IGNORE_END),    NAMED(BENIGN),         NAMED(FORGET),
   NAMED(COUNT_RACES),   NAMED(OP_BEGIN),      NAMED(OP_END),         NAMED(NO_COMMUTE),
   NAMED(CREATE_PURE),   NAMED(GRANT)};

void request_task_began(void)
{
   model.task->run->stack_top = VG_(get_SP)(running_thread->tid);
   stack_clear_below_sp();
}

/* The task runs in the frame of the function that made the request, so that frame is noted. `exact`
 * marks sfgrind.h's own runner, whose frame needs no unwinding to be found. */
static Misuse begin_brackets(UWord handle, bool exact)
{
   Misuse misuse = annotation_task_begin(handle);
   if (misuse)
      return misuse;
   request_task_began();
   TaskRun *run = model.task->run;
   Addr end = exact ? run->stack_top + LARGEST_EXACT_FRAME : stack_frame_end(1);
   run->exact_frame = exact;
   model.task->had_brackets = !exact;
   if (end > run->stack_top && end <= running_thread->stack.end + LARGEST_EXACT_FRAME)
      run->frame = (Range){run->stack_top - VG_STACK_REDZONE_SZB, end};
   return NULL;
}

static Misuse end_brackets(UWord handle)
{
   bool ignoring = model.task->run->ignoring && task_find(handle) == model.task;
   Misuse misuse = annotation_task_end(handle);
   stack_clear_below_sp();
   return misuse || !ignoring ? misuse : "the task ends inside SFGRIND_IGNORE_BEGIN";
}

static Misuse change_ignoring(bool begins)
{
   if (!begins && !model.task->run->ignoring)
      return "this task is not ignoring its accesses";
   history_close_fast_path();
   model.task->run->ignoring += begins ? 1 : -1;
   return NULL;
}

static Misuse handle_range(UWord request, Range range)
{
   if (range.start != range.end && !memory_is_mapped(range))
      return "the range is not the program's memory";
   if (request == REQUEST(FORGET))
      memory_recycle(range);
   else if (range.end - range.start > LARGEST_BENIGN_RANGE)
      return "the range is larger than 1 GiB";
   else
      history_mark_benign(range);
   return NULL;
}

static Misuse declare_task(const UWord *args, UWord *result)
{
   Task *declared;
   Misuse misuse = NULL;
   TaskKind kind = args[0] == REQUEST(SPAWN)   ? TASK_SPAWN
                   : args[0] == REQUEST(ASYNC) ? TASK_ASYNC
                                               : TASK_FUTURE;
   if (args[0] == REQUEST(ASYNC_IN))
      misuse = annotation_async_in(args[1], host_stack(), &declared);
   else
      declared = annotation_declare(kind, host_stack());
   if (args[0] == REQUEST(CREATE_PURE))
      purity_impose(declared);
   *result = task_handle(declared);
   return misuse;
}

static Misuse handle_annotation(const UWord *args, UWord *result)
{
   switch (args[0]) {
   case REQUEST(SYNC):
      return scope_sync(model.task);
   case REQUEST(FINISH_BEGIN):
      *result = finish_handle(finish_open(model.task, host_stack()));
      return NULL;
   case REQUEST(FINISH_END):
      return annotation_finish_end(args[1]);
   case REQUEST(GET):
      return annotation_get(args[1]);
   case REQUEST(TASK_BEGIN):
      return begin_brackets(args[1], args[2]);
   case REQUEST(TASK_END):
      return end_brackets(args[1]);
   case REQUEST(ISOLATED_BEGIN):
      lock_acquire_at(LOCK_KEY_ISOLATED, LOCK_ISOLATING, VG_(get_IP)(running_thread->tid));
      return NULL;
   case REQUEST(ISOLATED_END):
      return lock_release(LOCK_KEY_ISOLATED) ? NULL : "this task is inside no isolated block";
   case REQUEST(LOCK_ACQUIRED):
      lock_acquire_at(args[1], LOCK_EXCLUSIVE, VG_(get_IP)(running_thread->tid));
      return NULL;
   case REQUEST(LOCK_RELEASED):
      return lock_release(args[1]) ? NULL : "this task does not hold that lock";
   case REQUEST(SIGNAL):
      sync_signal(args[1]);
      return NULL;
   case REQUEST(WAIT):
      sync_wait(args[1]);
      return NULL;
   case REQUEST(IGNORE_BEGIN):
   case REQUEST(IGNORE_END):
      return change_ignoring(args[0] == REQUEST(IGNORE_BEGIN));
   case REQUEST(BENIGN):
   case REQUEST(FORGET):
      return handle_range(args[0], (Range){args[1], args[1] + args[2]});
   case REQUEST(COUNT_RACES):
      *result = errors_shown(ERROR_RACE);
      return NULL;
   case REQUEST(OP_BEGIN):
      operation_begin(args[1], args[2], host_stack(), verdict_on_clash);
      return NULL;
   case REQUEST(OP_END):
      return operation_end();
   case REQUEST(NO_COMMUTE):
      operations_forbid(args[1], args[2], args[3]);
      return NULL;
   case REQUEST(GRANT):
      if (args[2] + args[3] < args[2])
         return "the range runs past the end of memory";
      return purity_grant(args[1], (Range){args[2], args[2] + args[3]});
   default:
      return declare_task(args, result);
   }
}

static void allocate_custom(Addr start, SizeT size)
{
   if (start && memory_is_mapped((Range){start, start + size}))
      custom_block_allocate((Range){start, start + size});
}

static Bool handle_core_request(ThreadId tid, const UWord *args, UWord *result)
{
   switch (args[0]) {
   case VG_USERREQ__MALLOCLIKE_BLOCK:
      allocate_custom(args[1], args[2]);
      return True;
   case VG_USERREQ__MEMPOOL_ALLOC:
      allocate_custom(args[2], args[3]);
      return True;
   case VG_USERREQ__FREELIKE_BLOCK:
   case VG_USERREQ__MEMPOOL_FREE:
      custom_block_free(args[args[0] == VG_USERREQ__MEMPOOL_FREE ? 2 : 1]);
      return True;
   case VG_USERREQ__RESIZEINPLACE_BLOCK:
      if (memory_is_mapped((Range){args[1], args[1] + args[3]}))
         custom_block_resize(args[1], args[3]);
      return True;
   case VG_USERREQ__GDB_MONITOR_COMMAND:
      *result = monitor_command(tid, (const HChar *)args[1]);
      return *result != 0;
   default:
      return False;
   }
}

static Bool handle_request(ThreadId tid, UWord *args, UWord *result)
{
   *result = 0;
   if (VG_IS_TOOL_USERREQ('H', 'G', args[0]) || VG_IS_TOOL_USERREQ('D', 'R', args[0])) {
      thread_switch_to(tid);
      stack_note_use();
      return checking_enabled && handle_foreign_request(args, result);
   }
   if (!VG_IS_TOOL_USERREQ('S', 'F', args[0])) {
      if (args[0] != VG_USERREQ__GDB_MONITOR_COMMAND)
         thread_switch_to(tid);
      return handle_core_request(tid, args, result);
   }
   thread_switch_to(tid);
   /* Locks are too frequent for their wrappers' frames to be cleared each time. */
   if ((args[0] != REQUEST_LOCKED && args[0] != REQUEST_UNLOCKING)
       || range_holds(running_thread->stack, args[1]))
      stack_note_use();
   else
      stack_clear_low_water();
   UWord index = args[0] - REQUEST(SPAWN);
   if (args[0] >= REQUEST_HELLO && args[0] < REQUEST_LIMIT)
      *result = handle_preload_request(args);
   else if (index >= SF_COUNT(names))
      errors_misuse("a request",
                    "its number is unknown; the program's sfgrind.h may be newer than the tool");
   else if (args[0] == REQUEST(COUNT_RACES)
            || (checking_enabled && (model.task || args[0] == REQUEST(TASK_BEGIN))))
      errors_misuse(names[index], handle_annotation(args, result));
   thread_note_task();
   inquiry_note_event();
   return True;
}

UWord request_from_code(UWord *args)
{
   UWord result;
   handle_request(running_thread->tid, args, &result);
   return result;
}

void requests_register(void)
{
   VG_(needs_client_requests)(handle_request);
}
