/* System calls.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "events/system_call.h"
#include "client/memory.h"
#include "errors/notes.h"
#include "events/call_access.h"
#include "events/thread_limit.h"
#include "events/threads.h"
#include "history/access_sets.h"
#include "model/edge.h"
#include "verdict/purity.h"

enum { FUTEX_COMMAND_MASK = 0x7F, CLONE_TLS_ARGUMENT = 4 };

static PortMap channels; /* edges through pipes, sockets and event counters */

/* Also after each buffer has been read, for the receiver may well reuse it. */
static void signal_channel(void)
{
   if (running_thread->sending_on)
      edges_signal(&channels, running_thread->sending_on);
}

static void on_buffer(CorePart part, ThreadId tid, Range range, bool is_write)
{
   if (part != Vg_CoreSysCall)
      return;
   thread_switch_to(tid);
   UInt number = running_thread->system_call;
   if (number != __NR_futex && number != __NR_clone && thread_is_checked()
       && memory_is_mapped(range))
      access_by_call(range, is_write);
}

static void on_read(CorePart part, ThreadId tid, const HChar *what, Addr start, SizeT size)
{
   (void)what;
   on_buffer(part, tid, (Range){start, start + size}, false);
   if (part == Vg_CoreSysCall)
      signal_channel();
}

static void on_read_string(CorePart part, ThreadId tid, const HChar *what, Addr start)
{
   for (Addr at = start;; at++) {
      if ((at == start || VG_IS_PAGE_ALIGNED(at))
          && !VG_(am_is_valid_for_client)(at, 1, VKI_PROT_READ))
         return;
      if (!*(const HChar *)at) {
         on_read(part, tid, what, start, at + 1 - start);
         return;
      }
   }
}

static void on_written(CorePart part, ThreadId tid, Addr start, SizeT size)
{
   on_buffer(part, tid, (Range){start, start + size}, true);
}

/* 0 for a file that carries no messages. A socket's two ends cannot be told to belong together. */
static uintptr_t channel_of(Int descriptor)
{
   struct vg_stat status;
   if (!thread_is_checked() || !threads_exist() || VG_(fstat)(descriptor, &status))
      return 0;
   bool anonymous = !(status.mode & VKI_S_IFMT);
   return VKI_S_ISFIFO(status.mode) ? status.ino + 2 : VKI_S_ISSOCK(status.mode) || anonymous;
}

static bool is_send(UInt number)
{
   return number == __NR_write || number == __NR_writev || number == __NR_sendto
          || number == __NR_sendmsg;
}

static bool is_receive(UInt number)
{
   return number == __NR_read || number == __NR_readv || number == __NR_recvfrom
          || number == __NR_recvmsg;
}

/* A futex call that the program makes itself, not one inside a library that is modelled. */
static bool is_raw_futex(void)
{
   Addr ips[2];
   UInt depth = VG_(get_StackTrace)(running_thread->tid, ips, 2, NULL, NULL, 0);
   const HChar *function;
   bool through_libc = depth > 1
                       && VG_(get_fnname)(VG_(current_DiEpoch)(), ips[0], &function)
                                          && VG_STREQ(function, "syscall");
   return code_class(ips[through_libc]) == CODE_USER;
}

/* The word is taken for a flag, which is right for most home-made locks and events. */
static void on_futex(const UWord *args, bool returned)
{
   UWord command = args[1] & FUTEX_COMMAND_MASK;
   bool waits =
      command == VKI_FUTEX_WAIT || command == VKI_FUTEX_WAIT_BITSET || command == VKI_FUTEX_LOCK_PI;
   if (!thread_is_checked() || !memory_is_mapped((Range){args[0], args[0] + sizeof(Int)})
       || !is_raw_futex())
      return;
   if (waits) {
      model.task->order_unknown = true;
      not_checked("a thread waits on a raw futex, outside any runtime that sfgrind knows; "
                  "its races are not reported from here on");
   }
   if (waits || !returned)
      access_flag(args[0], sizeof(Int), waits ? ATOMIC_ACQUIRES : ATOMIC_RELEASES);
}

/* Signals that a thread waits for are messages, with a channel for each number. */
static uintptr_t signal_sent_by(UInt number, const UWord *args)
{
   bool names_thread = number == __NR_tgkill || number == __NR_rt_tgsigqueueinfo;
   bool sends = names_thread || number == __NR_kill || number == __NR_rt_sigqueueinfo;
   return sends && thread_is_checked() ? ~(uintptr_t)(UChar)args[1 + names_thread] : 0;
}

/* Like a free, this takes the memory away from under any task that still uses it. */
static void on_unmapping(Range range)
{
   if (memory_is_mapped(range))
      access_by_free(range);
}

static void before_call(ThreadId tid, UInt number, UWord *args, UInt count)
{
   (void)count;
   thread_switch_to(tid);
   running_thread->system_call = number;
   if (number == __NR_clone)
      thread_limit_check_clone(args[0]);
   if (model.task && model.task->run->purity && thread_is_checked())
      purity_check_system_call(number);
   running_thread->sending_on =
      is_send(number) ? channel_of((Int)args[0]) : signal_sent_by(number, args);
   signal_channel();
   if (number == __NR_clone)
      running_thread->new_thread_name = args[CLONE_TLS_ARGUMENT];
   else if (number == __NR_futex)
      on_futex(args, false);
   else if (number == __NR_munmap)
      on_unmapping((Range){args[0], args[0] + args[1]});
   else if (number == __NR_execve || number == __NR_execveat) {
      access_sets_retire_all();
      errors_note_exec(args[number == __NR_execveat]);
   }
}

static void after_call(ThreadId tid, UInt number, UWord *args, UInt count, SysRes result)
{
   (void)count;
   thread_switch_to(tid);
   if (number == __NR_futex)
      on_futex(args, true);
   uintptr_t channel = is_receive(number) && !sr_isError(result) ? channel_of((Int)args[0]) : 0;
   if (number == __NR_rt_sigtimedwait && !sr_isError(result) && thread_is_checked())
      channel = ~(uintptr_t)sr_Res(result);
   if (channel)
      edges_wait(CONSTRUCT_HANDOVER, &channels, channel);
}

void system_calls_register(void)
{
   VG_(track_pre_mem_read)(on_read);
   VG_(track_pre_mem_read_asciiz)(on_read_string);
   VG_(track_post_mem_write)(on_written);
   VG_(needs_syscall_wrapper)(before_call, after_call);
}
