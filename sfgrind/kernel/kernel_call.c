/* Each thread's system call.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "kernel/kernel_call.h"
#include "process/thread.h"

typedef struct {
   Channel *channel;
   ChannelEvent event;
} Sending;

static KernelCall *calls; /* by ThreadId */

KernelCall *call_current(void)
{
   if (!calls)
      calls = port_alloc(MEMORY_TOOL, VG_N_THREADS * sizeof *calls);
   KernelCall *call = &calls[running_thread->tid];
   if (!call->sending) {
      call->sending = VG_(newXA)(VG_(malloc), "call", VG_(free), sizeof(Sending));
      call->written = VG_(newXA)(VG_(malloc), "call", VG_(free), sizeof(Range));
   }
   return call;
}

KernelCall *call_begin(UInt number, const UWord *args)
{
   KernelCall *call = call_current();
   call_end(call);
   call->number = number;
   VG_(memcpy)(call->arg, args, sizeof call->arg);
   return call;
}

void call_end(KernelCall *call)
{
   for (Word i = 0; i < VG_(sizeXA)(call->sending); i++)
      channel_release(((Sending *)VG_(indexXA)(call->sending, i))->channel);
   VG_(dropTailXA)(call->sending, VG_(sizeXA)(call->sending));
   VG_(dropTailXA)(call->written, VG_(sizeXA)(call->written));
   channel_relay(call->relaying, NULL);
   channel_assign(&call->relaying, NULL);
   file_release(call->file);
   call->file = NULL;
}

UInt calls_accepting_on(const OpenFile *listener)
{
   UInt count = 0;
   for (ThreadId tid = 1; tid < VG_N_THREADS; tid++)
      count += calls[tid].file == listener && thread_at(tid)
               && (calls[tid].number == __NR_accept || calls[tid].number == __NR_accept4);
   return count;
}

void call_send(KernelCall *call, Channel *channel, ChannelEvent event)
{
   if (!channel || !channels_are_watched())
      return;
   for (Word i = 0; i < VG_(sizeXA)(call->sending); i++) {
      const Sending *sending = VG_(indexXA)(call->sending, i);
      if (sending->channel == channel && sending->event == event)
         return;
   }
   VG_(addToXA)(call->sending, &(Sending){channel_hold(channel), event});
   channel_signal(channel, event);
}

void call_send_again(const KernelCall *call)
{
   for (Word i = 0; i < VG_(sizeXA)(call->sending); i++) {
      const Sending *sending = VG_(indexXA)(call->sending, i);
      channel_signal(sending->channel, sending->event);
   }
}

const void *client_array(UWord address, SizeT count, SizeT each)
{
   SizeT size;
   bool readable = address && !__builtin_mul_overflow(count, each, &size)
                   && address + size >= address
                   && VG_(am_is_valid_for_client)(address, size, VKI_PROT_READ);
   return readable ? (const void *)address : NULL;
}

SizeT client_string_size(Addr start)
{
   for (Addr at = start;; at++) {
      if ((at == start || VG_IS_PAGE_ALIGNED(at)) && !client_array(at, 1, 1))
         return 0;
      if (!*(const HChar *)at)
         return at + 1 - start;
   }
}
