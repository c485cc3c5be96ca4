/* System calls.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "kernel/system_call.h"
#include "errors/notes.h"
#include "events/blind_spots.h"
#include "events/call_access.h"
#include "events/inquiry.h"
#include "events/thread_limit.h"
#include "events/threads.h"
#include "history/access_sets.h"
#include "kernel/descriptor_call.h"
#include "kernel/signal.h"
#include "kernel/system_v.h"
#include "process/memory.h"
#include "schedule/steering.h"
#include "verdict/conflict.h"
#include "verdict/purity.h"

enum { FUTEX_COMMAND_MASK = 0x7F, FUTEX_LOCK_PI2 = 13, CLONE_TLS_ARGUMENT = 4 };

static bool buffer_counts(const KernelCall *call, Range range)
{
   return call->number != __NR_futex && call->number != __NR_clone && thread_is_checked()
          && memory_is_mapped(range);
}

static void on_read(CorePart part, ThreadId tid, const HChar *what, Addr start, SizeT size)
{
   (void)what;
   if (part != Vg_CoreSysCall)
      return;
   thread_switch_to(tid);
   const KernelCall *call = call_current();
   Range range = {start, start + size};
   if (buffer_counts(call, range)) {
      access_by_call(range, false);
      call_send_again(call);
   }
}

static void on_read_string(CorePart part, ThreadId tid, const HChar *what, Addr start)
{
   SizeT size = client_string_size(start);
   if (size)
      on_read(part, tid, what, start, size);
}

/* These wait for the call's end, when it is known whom it follows. */
static void on_written(CorePart part, ThreadId tid, Addr start, SizeT size)
{
   if (part != Vg_CoreSysCall)
      return;
   thread_switch_to(tid);
   KernelCall *call = call_current();
   Range range = {start, start + size};
   if (buffer_counts(call, range))
      VG_(addToXA)(call->written, &range);
}

/* A call that the program makes itself, not one inside a library that is modelled. */
static bool is_raw_call(void)
{
   Addr ips[2];
   UInt depth = VG_(get_StackTrace)(running_thread->tid, ips, 2, NULL, NULL, 0);
   const HChar *function;
   bool through_libc = depth > 1
                       && VG_(get_fnname)(VG_(current_DiEpoch)(), ips[0], &function)
                                          && VG_STREQ(function, "syscall");
   return code_class(ips[through_libc]) <= CODE_TEMPLATE;
}

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names
typedef void CoreHandler(ThreadId tid, void *layout, UWord *call, void *status, UWord *flags);
extern CoreHandler __real_vgSysWrap_linux_sys_futex_before __attribute__((weak));
CoreHandler __wrap_vgSysWrap_linux_sys_futex_before;

/* The core refuses FUTEX_LOCK_PI2, so it is shown FUTEX_LOCK_PI, which differs only in the clock of
 * its timeout. The kernel gets the program's own command. */
__attribute__((used)) void __wrap_vgSysWrap_linux_sys_futex_before(ThreadId tid, void *layout,
                                                                   UWord *call, void *status,
                                                                   UWord *flags)
{
   enum { OPERATION = 2 }; /* after the call's number and the word's address */
   UWord operation = call[OPERATION];
   if ((operation & FUTEX_COMMAND_MASK) == FUTEX_LOCK_PI2)
      call[OPERATION] = operation - FUTEX_LOCK_PI2 + VKI_FUTEX_LOCK_PI;
   __real_vgSysWrap_linux_sys_futex_before(tid, layout, call, status, flags);
   call[OPERATION] = operation;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

/* A wake precedes the return of a wait. On a lock word, that is as much luck as who comes first. */
static void on_futex(const UWord *args, bool returned, bool failed)
{
   UWord command = args[1] & FUTEX_COMMAND_MASK;
   bool waits = command == VKI_FUTEX_WAIT || command == VKI_FUTEX_WAIT_BITSET
                || command == VKI_FUTEX_WAIT_REQUEUE_PI;
   bool locks =
      command == VKI_FUTEX_LOCK_PI || command == FUTEX_LOCK_PI2 || command == VKI_FUTEX_TRYLOCK_PI;
   if ((waits || locks) != returned || (locks && failed) || !thread_is_checked()
       || !memory_is_mapped((Range){args[0], args[0] + sizeof(Int)}) || !is_raw_call())
      return;
   /* The kernel hands a lock with priority inheritance over without an instruction of the
    * program's. */
   bool by_kernel = locks || command == VKI_FUTEX_UNLOCK_PI;
   access_flag(args[0], sizeof(Int),
               (returned ? ATOMIC_ACQUIRES : ATOMIC_RELEASES)
                  | (by_kernel ? 0 : ATOMIC_UNLESS_LOCK));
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
   running_thread->is_in_kernel = true;
   running_thread->is_in_clone = number == __NR_clone;
   KernelCall *call = call_begin(number, args);
   if (number == __NR_clone)
      thread_limit_check_clone(args[0]);
   if (model.task && model.task->run->purity && thread_is_checked())
      purity_check_system_call(number);
   descriptor_call_begins(call);
   signal_call_begins(call);
   if (channels_are_watched())
      system_v_call_begins(call);
   if (number == __NR_clone)
      running_thread->new_thread_name = args[CLONE_TLS_ARGUMENT];
   else if (number == __NR_futex)
      on_futex(args, false, false);
   else if (number == __NR_exit_group || (number == __NR_exit && VG_(count_living_threads)() == 1))
      blind_spots_note_exit_call();
   else if (number == __NR_gettid && model.task && is_raw_call())
      running_awareness->used_tls = true;
   else if (number == __NR_munmap)
      on_unmapping((Range){args[0], args[0] + args[1]});
   else if (number == __NR_io_uring_enter && channels_are_watched())
      not_checked("what the kernel does for io_uring: its accesses, and the order that it gives");
   else if (number == __NR_execve || number == __NR_execveat) {
      access_sets_retire_all();
      verdict_finish();
      errors_note_exec(args[number == __NR_execveat]);
   }
}

static void after_call(ThreadId tid, UInt number, UWord *args, UInt count, SysRes result)
{
   (void)count;
   thread_switch_to(tid);
   running_thread->is_in_kernel = false;
   if (number == __NR_futex)
      on_futex(args, true, sr_isError(result));
   KernelCall *call = call_current();
   /* A new thread or process returns from a call that it did not begin. */
   if (call->number != number)
      return;
   call->result = result;
   descriptor_call_ended(call);
   signal_call_ended(call);
   system_v_call_ended(call);
   for (Word i = 0; i < VG_(sizeXA)(call->written); i++)
      access_by_call(*(Range *)VG_(indexXA)(call->written, i), true);
   call_end(call);
   inquiry_note_event();
   /* glibc starts each thread with this call. */
   if (number == __NR_set_robust_list)
      steering_at_thread_start();
   else if (number == __NR_futex && (args[1] & FUTEX_COMMAND_MASK) == VKI_FUTEX_WAKE
            && !sr_isError(result) && sr_Res(result))
      steering_after_wake();
}

void system_calls_register(void)
{
   VG_(track_pre_mem_read)(on_read);
   VG_(track_pre_mem_read_asciiz)(on_read_string);
   VG_(track_post_mem_write)(on_written);
   VG_(needs_syscall_wrapper)(before_call, after_call);
}
