/* Finding the caller from the note of the last call, or else by unwinding.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "process/caller.h"
#include "model/task.h"
#include "process/code.h"
#include "tool/options.h"

enum { DEEPEST_LIBRARY_STACK = 100, SHALLOW_STACK = 8, UNWINDINGS_KEPT = 1024 };

LastCall last_call, last_outward_call;

static bool is_live(const LastCall *call)
{
   enum { LARGEST_LIBRARY_FRAMES = 1 << 20 };
   return call->return_slot - VG_(get_SP)(VG_(get_running_tid)()) < LARGEST_LIBRARY_FRAMES;
}

static Addr return_address_of(const LastCall *call)
{
   Addr address = is_live(call) ? *(const Addr *)call->return_slot : 0;
   return address == call->key ? address : 0;
}

/* A template that no user code called, such as a thread's, is the best there is. */
static LastCall unwind_to_caller(ThreadId tid, UInt depth)
{
   Addr ips[DEEPEST_LIBRARY_STACK], sps[DEEPEST_LIBRARY_STACK];
   UInt count = VG_(get_StackTrace)(tid, ips, depth, sps, NULL, 0), found = 0;
   for (UInt i = 1; i < count; i++) {
      CodeClass class = code_class(ips[i]);
      if (class == CODE_TEMPLATE && !found)
         found = i;
      if (class == CODE_USER || class == CODE_RUNTIME) {
         found = class == CODE_USER || !found ? i : found;
         count = 0;
      }
   }
   if (count == depth && depth < DEEPEST_LIBRARY_STACK)
      return unwind_to_caller(tid, DEEPEST_LIBRARY_STACK);
   return found ? (LastCall){.key = ips[found] + 1, .return_slot = sps[found] - sizeof(Addr)}
                : (LastCall){0};
}

/* Library code that calls back, as for a lock or a comparison, loses the note of its own caller
 * each time. At the same instruction and depth, a return address that is still in place is that
 * caller's. */
static Addr recover_caller(ThreadId tid)
{
   static struct {
      Addr ip, sp;
      LastCall call;
   } unwound[UNWINDINGS_KEPT];
   Addr ip = VG_(get_IP)(tid), sp = VG_(get_SP)(tid);
   size_t index = (ip ^ sp >> 4) % UNWINDINGS_KEPT;
   LastCall *call = &unwound[index].call;
   if (unwound[index].ip != ip || unwound[index].sp != sp
       || (call->key && !return_address_of(call))) {
      unwound[index].ip = ip;
      unwound[index].sp = sp;
      *call = unwind_to_caller(tid, SHALLOW_STACK);
   }
   if (call->key && !options.full_history)
      last_call = *call;
   return call->key;
}

Addr caller_of_prebuilt(void)
{
   /* A call from outside the running task is not what made its access. */
   bool by_task = model.task && last_outward_call.return_slot < model.task->run->stack_top;
   return by_task ? return_address_of(&last_outward_call) : 0;
}

bool caller_made_tail_call(void)
{
   return is_live(&last_call) && last_call.tail_caller == last_call.key;
}

Addr caller_of_library(void)
{
   Addr caller = return_address_of(&last_call);
   if (caller)
      return caller;
   return caller_made_tail_call() ? last_call.tail_caller : recover_caller(VG_(get_running_tid)());
}
