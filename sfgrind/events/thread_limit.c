/* Raising the limit on threads, and stopping at it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "events/thread_limit.h"
#include "errors/notes.h"
#include "tool/options.h"

/* A team of 1,024 and some more. The core clears 7 kB for each at the start, used or not. */
enum { DEFAULT_MAX_THREADS = 1050 };

/* The core's; the same in every release from 3.19 on. */
extern UInt VG_(clo_max_threads);
extern Bool VG_(is_valid_tid)(ThreadId tid);

/* The core has read this option before it starts the tool. */
void thread_limit_set_default(void)
{
   if (!command_line_has("--*max-threads=*"))
      VG_N_THREADS = VG_(clo_max_threads) = DEFAULT_MAX_THREADS;
}

void thread_limit_check_clone(UWord flags)
{
   if ((flags & (VKI_CLONE_VM | VKI_CLONE_VFORK)) != VKI_CLONE_VM)
      return;
   for (ThreadId tid = VG_N_THREADS - 1; tid > 0; tid--)
      if (!VG_(is_valid_tid)(tid))
         return;
   HChar what[80];
   VG_(snprintf)(what, sizeof what, "room for threads (raise --max-threads=%u)", VG_N_THREADS);
   errors_stop_run(what);
}
