/* Finding the caller from the note of the last call, or else by unwinding.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "client/caller.h"
#include "client/code.h"
#include "model/task.h"
#include "tool/options.h"

enum { DEEPEST_LIBRARY_STACK = 100, SHALLOW_STACK = 8 };

LastCall last_call, last_outward_call;

/* A template that no user code called, such as a thread's, is the best there is. */
static Addr unwind_to_caller(ThreadId tid, UInt depth)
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
   if (!found)
      return 0;
   Addr return_address = ips[found] + 1;
   if (!options.full_history)
      last_call = (LastCall){.key = return_address, .return_slot = sps[found] - sizeof(Addr)};
   return return_address;
}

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
   return caller_made_tail_call() ? last_call.tail_caller
                                  : unwind_to_caller(VG_(get_running_tid)(), SHALLOW_STACK);
}
