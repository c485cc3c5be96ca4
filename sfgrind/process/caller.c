/* Finding the caller from the note of the last call, or else by unwinding.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "process/caller.h"
#include "model/task.h"
#include "process/code.h"
#include "tool/options.h"

enum { DEEPEST_LIBRARY_STACK = 100, SHALLOW_STACK = 8, UNWINDINGS_KEPT = 1024 };

NotedCalls noted_calls;
static PortMap calls_through_pointers;

static bool is_live(const NotedCall *call)
{
   enum { LARGEST_LIBRARY_FRAMES = 1 << 20 };
   return call->return_slot - VG_(get_SP)(VG_(get_running_tid)()) < LARGEST_LIBRARY_FRAMES;
}

/* 0 if the call is over. */
static Addr return_address_of(const NotedCall *call)
{
   Addr expected = call->tail_caller == call->key ? call->tail_return : call->key;
   return is_live(call) && *(const Addr *)call->return_slot == expected ? call->key : 0;
}

/* A template that no user code called, such as a thread's, is the best there is. */
static NotedCall unwind_to_caller(ThreadId tid, UInt depth)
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
   return found ? (NotedCall){.key = ips[found] + 1, .return_slot = sps[found] - sizeof(Addr)}
                : (NotedCall){0};
}

/* Library code that calls back, as for a lock or a comparison, loses the note of its own caller
 * each time. At the same instruction and depth, a return address that is still in place is that
 * caller's. */
static Addr recover_caller(ThreadId tid)
{
   static struct {
      Addr ip, sp;
      NotedCall call;
   } unwound[UNWINDINGS_KEPT];
   Addr ip = VG_(get_IP)(tid), sp = VG_(get_SP)(tid);
   size_t index = (ip ^ sp >> 4) % UNWINDINGS_KEPT;
   NotedCall *call = &unwound[index].call;
   if (unwound[index].ip != ip || unwound[index].sp != sp
       || (call->key && !return_address_of(call))) {
      unwound[index].ip = ip;
      unwound[index].sp = sp;
      *call = unwind_to_caller(tid, SHALLOW_STACK);
   }
   if (call->key && !options.full_history)
      noted_calls.last = *call;
   return call->key;
}

Addr caller_of_prebuilt(void)
{
   /* A call from outside the running task is not what made its access. */
   bool by_task = model.task && noted_calls.outward.return_slot < model.task->run->stack_top;
   return by_task ? return_address_of(&noted_calls.outward) : 0;
}

bool caller_made_tail_call(void)
{
   return noted_calls.last.tail_caller == noted_calls.last.key
          && return_address_of(&noted_calls.last);
}

/* A template that only a library or a runtime called, such as a thread's, is the program's code. */
Addr caller_of_library(void)
{
   Addr caller = return_address_of(&noted_calls.last);
   caller = caller ? caller : recover_caller(VG_(get_running_tid)());
   if ((caller && code_class(caller - 1) != CODE_RUNTIME)
       || !return_address_of(&noted_calls.from_template))
      return caller;
   if (!options.full_history)
      noted_calls.last = noted_calls.from_template;
   return noted_calls.from_template.key;
}

void caller_note_call_through_pointer(Addr return_address)
{
   port_set_add(&calls_through_pointers, return_address);
}

CodeClass code_class_of_caller(Addr return_address)
{
   CodeClass class = code_class(return_address - 1);
   return class && port_map_find(&calls_through_pointers, return_address) ? CODE_USER : class;
}
