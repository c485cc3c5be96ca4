/* What a pure future may touch, and which system calls it may make.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/purity.h"
#include "errors/describe.h"
#include "errors/errors.h"
#include "errors/memory_name.h"
#include "model/purity.h"
#include "process/heap.h"
#include "process/site.h"
#include "process/thread.h"

/* The frames of the future and of its descendants, on whichever threads they run. */
static bool in_own_frames(const Purity *purity, Addr address)
{
   for (const Task *task = model.task; purity_includes(purity, task); task = task->parent) {
      const ToolThread *thread = task->run ? (const ToolThread *)task->run->thread : NULL;
      if (thread && address >= thread->stack.start
          && address
                < SF_MAX(task->run->stack_top, task->run->exact_frame ? 0 : task->run->frame.end))
         return true;
   }
   return false;
}

static bool is_unwritable(Addr address)
{
   const NSegment *segment = VG_(am_find_nsegment)(address);
   const HChar *object;
   VgSectKind section = VG_(DebugInfo_sect_kind)(&object, address);
   return !segment || !segment->hasW || section == Vg_SectGOT || section == Vg_SectGOTPLT;
}

static bool is_allowed(const Purity *purity, Range range, const Site *site)
{
   Addr address = range.start;
   if (in_own_frames(purity, address) || purity_grants(purity, range))
      return true;
   const Block *block = heap_block_at(address);
   if (block)
      return purity_includes(purity, block->allocator);
   /* Libraries read their own settings and set errno. */
   bool by_library = code_is_library(site->class);
   if (by_library
       && (range_holds(thread_tls(), address)
           || (!site->is_write && data_class(address) != CODE_USER)))
      return true;
   return !site->is_write && is_unwritable(address);
}

static void report(Report *violation, const Purity *purity, UWord identity)
{
   describe_origin(violation, purity->future);
   report_submit(violation, identity);
}

void purity_check_access(Range range, const Site *site)
{
   const Purity *purity = model.task->run->purity;
   if (is_allowed(purity, range, site))
      return;
   UWord place = place_identity(site_stack(site));
   if (errors_already_shown(ERROR_PURITY, place))
      return;
   Report *violation =
      report_begin(ERROR_PURITY, "%s of size %lu at 0x%lX by %s, outside what it was granted",
                   site->is_write ? "write" : "read", range.end - range.start, range.start,
                   describe_task(model.task).text);
   MemoryName memory = memory_name(range.start, 0, site->ip);
   if (memory.text.text[0])
      report_remark(violation, NULL, "The memory is %s", memory.text.text);
   memory_describe(violation, range.start, &memory);
   report(violation, purity, place);
}

void purity_check_system_call(unsigned number)
{
   static const UShort without_io[] = {
      __NR_mmap,         __NR_munmap,    __NR_mprotect,       __NR_mremap,
      __NR_brk,          __NR_madvise,   __NR_futex,          __NR_sched_yield,
      __NR_clone,        __NR_clone3,    __NR_rt_sigprocmask, __NR_rt_sigaction,
      __NR_rt_sigreturn, __NR_nanosleep, __NR_clock_nanosleep};
   for (size_t i = 0; i < SF_COUNT(without_io); i++)
      if (number == without_io[i])
         return;
   UWord place = place_identity(VG_(record_ExeContext)(running_thread->tid, 0));
   if (!errors_already_shown(ERROR_PURITY, place))
      report(report_begin(ERROR_PURITY, "system call %u by %s, which must do no I/O", number,
                          describe_task(model.task).text),
             model.task->run->purity, place);
}
