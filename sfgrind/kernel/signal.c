/* Sending and taking signals.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "kernel/signal.h"
#include "events/call_access.h"
#include "kernel/descriptor.h"
#include "process/memory.h"
#include "process/thread.h"

enum { WHOLE_PROCESS = 0, HIGHEST_SIGNAL = 64 };
enum { NOTIFY_BY_SIGNAL = 0, NOTIFY_BY_THREAD = 2 };

static PortMap timers; /* the channel of each one's signal */

static ChannelName name_of(Int thread, UWord number)
{
   return channel_name(NAME_SIGNAL, (UInt)thread, (UInt)number);
}

void signal_follow(UWord number)
{
   if (!channels_are_watched())
      return;
   channel_wait(channel_find(name_of(WHOLE_PROCESS, number)), CHANNEL_DATA);
   channel_wait(channel_find(name_of(thread_kernel_id(), number)), CHANNEL_DATA);
}

void signals_follow_mask(ULong mask)
{
   for (; mask; mask &= mask - 1)
      signal_follow(__builtin_ctzll(mask) + 1);
}

void signals_follow_records(UWord records, SizeT size)
{
   typedef struct {
      UInt number, rest[31];
   } Record;
   const Record *record = CLIENT_ARRAY(Record, records, size / sizeof(Record));
   for (SizeT i = 0; record && i < size / sizeof(Record); i++)
      signal_follow(record[i].number);
}

void signal_handler_stores(Addr address, SizeT size)
{
   ThreadId tid = running_thread->tid;
   Addr alternate = VG_(thread_get_altstack_min)(tid);
   Range alternate_stack = {alternate, alternate + VG_(thread_get_altstack_size)(tid)};
   bool in_frames =
      range_holds(alternate_stack, address)
      || range_holds((Range){running_thread->stack.start, running_thread->interrupted_sp}, address);
   if (size <= sizeof(UWord) && !in_frames && channels_are_watched()
       && !range_holds(thread_tls(), address) && memory_is_mapped((Range){address, address + size}))
      access_flag(address, size, ATOMIC_RELEASES);
}

static ChannelName background_work(void)
{
   return channel_name(NAME_BACKGROUND_WORK, 0, 0);
}

void signal_note_background_work(void)
{
   channel_signal(channel_named(background_work()), CHANNEL_DATA);
}

/* libc's threads announce finished work by a signal or a new thread. Whose work is not seen. */
static void follow_background_work(void)
{
   if (running_thread->serves_libc)
      channel_wait(channel_find(background_work()), CHANNEL_DATA);
}

static void send_signal(KernelCall *call, Int thread, UWord number)
{
   if ((UInt)number - 1 >= HIGHEST_SIGNAL || !channels_are_watched())
      return;
   follow_background_work();
   /* What a thread raises for itself would order the tasks that happen to share it. */
   if (thread == WHOLE_PROCESS || thread != VG_(gettid)())
      call_send(call, channel_named(name_of(thread, number)), CHANNEL_DATA);
}

void signal_call_begins(KernelCall *call)
{
   static const UChar interval_signals[] = {VKI_SIGALRM, VKI_SIGVTALRM, VKI_SIGPROF};
   const UWord *arg = call->arg;
   switch (call->number) {
   case __NR_kill:
   case __NR_rt_sigqueueinfo:
      if ((Int)arg[0] <= 0 || (Int)arg[0] == VG_(getpid)())
         send_signal(call, WHOLE_PROCESS, arg[1]);
      break;
   case __NR_pidfd_send_signal:
      send_signal(call, WHOLE_PROCESS, arg[1]);
      break;
   case __NR_tkill:
      send_signal(call, (Int)arg[0], arg[1]);
      break;
   case __NR_tgkill:
   case __NR_rt_tgsigqueueinfo:
      send_signal(call, (Int)arg[1], arg[2]);
      break;
   case __NR_alarm:
      if ((UInt)arg[0])
         send_signal(call, WHOLE_PROCESS, VKI_SIGALRM);
      break;
   case __NR_setitimer:
      if ((UInt)arg[0] < SF_COUNT(interval_signals))
         send_signal(call, WHOLE_PROCESS, interval_signals[(UInt)arg[0]]);
      break;
   case __NR_timer_settime:
      call_send(call, port_map_find(&timers, (UInt)arg[0]), CHANNEL_DATA);
      break;
   case __NR_clone:
      follow_background_work();
      break;
   default:
      break;
   }
}

/* To start a thread, libc has one of its own wait: for a signal, or on a netlink socket. */
static Channel *channel_notified(const vki_sigevent_t *event)
{
   const OpenFile *socket;
   switch (event->sigev_notify) {
   case NOTIFY_BY_SIGNAL:
      return channel_named(name_of(WHOLE_PROCESS, event->sigev_signo));
   case VKI_SIGEV_THREAD_ID:
      return channel_named(name_of(event->vki_sigev_notify_thread_id, event->sigev_signo));
   case NOTIFY_BY_THREAD:
      socket = descriptor_file(event->sigev_signo);
      return socket ? socket->in : NULL;
   default:
      return NULL;
   }
}

static void add_timer(const KernelCall *call)
{
   const vki_sigevent_t *given = CLIENT_ARRAY(vki_sigevent_t, call->arg[1], 1);
   const UInt *timer = CLIENT_ARRAY(UInt, call->arg[2], 1);
   if (!timer)
      return;
   vki_sigevent_t event = given ? *given : (vki_sigevent_t){.sigev_signo = VKI_SIGALRM};
   if (event.sigev_notify == NOTIFY_BY_THREAD)
      event.sigev_notify = NOTIFY_BY_SIGNAL;
   Channel *channel = channel_notified(&event);
   port_map_remove(&timers, *timer);
   if (channel)
      port_map_add(&timers, *timer, channel);
}

static void notify_of_messages(const KernelCall *call)
{
   const vki_sigevent_t *event = CLIENT_ARRAY(vki_sigevent_t, call->arg[1], 1);
   Channel *notified = event ? channel_notified(event) : NULL;
   channel_signal(notified, CHANNEL_DATA);
   if (call->file)
      channel_relay(call->file->in, notified);
}

static void set_signalfd_mask(const KernelCall *call)
{
   Int number = (Int)sr_Res(call->result);
   if ((Int)call->arg[0] != number)
      descriptor_install(number, file_new(FILE_SIGNALS, NULL, NULL));
   OpenFile *file = descriptor_file(number);
   const ULong *mask = CLIENT_ARRAY(ULong, call->arg[1], 1);
   if (file && mask)
      file->signals = *mask;
}

void signal_call_ended(const KernelCall *call)
{
   if (!call_succeeded(call))
      return;
   switch (call->number) {
   case __NR_rt_sigtimedwait:
      signal_follow(sr_Res(call->result));
      break;
   case __NR_signalfd:
   case __NR_signalfd4:
      set_signalfd_mask(call);
      break;
   case __NR_timer_create:
      add_timer(call);
      break;
   case __NR_timer_delete:
      port_map_remove(&timers, (UInt)call->arg[0]);
      break;
   case __NR_mq_notify:
      notify_of_messages(call);
      break;
   default:
      break;
   }
}
