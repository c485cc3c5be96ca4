/* Mappings, and the kinds of storage.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "tool/memory.h"
#include "history/cache.h"
#include "model/sync_object.h"
#include "model/thread_bound.h"
#include "tool/code.h"
#include "tool/heap.h"
#include "tool/stack.h"
#include "tool/thread.h"

void memory_recycle_frames(Range range)
{
   history_forget(range);
   sync_objects_forget(range);
}

void memory_recycle(Range range)
{
   memory_recycle_frames(range);
   stack_forget_declared(range);
}

bool memory_is_mapped(Range range)
{
   return range.start <= range.end
          && VG_(am_is_valid_for_client)(range.start, range.end - range.start, VKI_PROT_NONE);
}

bool hook_is_read_only(uintptr_t address)
{
   /* The stack's reservation is not writable until it is grown into. */
   const NSegment *segment = VG_(am_find_nsegment)(address);
   return segment && segment->kind == SkFileC && !segment->hasW;
}

Storage hook_storage_at(uintptr_t address)
{
   Range tls = thread_tls(), stack = running_thread->stack;
   if (range_holds(tls, address))
      return (Storage){STORAGE_TLS, tls, NULL};
   if (range_holds(stack, address)) {
      stack.end = range_holds(stack, tls.start) && address < tls.start ? tls.start : stack.end;
      return (Storage){STORAGE_STACK, stack, NULL};
   }
   const Block *block = heap_block_at(address);
   if (block)
      return (Storage){STORAGE_BLOCK, block->range, block->allocator};
   /* Blocks and TLS start at multiples of this. */
   enum { ALIGNMENT = 16 };
   const NSegment *segment = VG_(am_find_nsegment)(address);
   bool may_adjoin = !segment || segment->isCH || range_holds(tls, address + LINE_BYTES);
   return (Storage){STORAGE_OTHER,
                    {address, may_adjoin ? (address | (ALIGNMENT - 1)) + 1 : segment->end + 1},
                    NULL};
}

bool hook_tls_points_into(Range block)
{
   Range tls = thread_tls();
   if (!memory_is_mapped(tls))
      return false;
   for (Addr at = VG_ROUNDUP(tls.start, sizeof(Addr)); at + sizeof(Addr) <= tls.end;
        at += sizeof(Addr))
      if (range_holds(block, *(const Addr *)at))
         return true;
   return false;
}

static void on_protect(Addr start, SizeT size, Bool readable, Bool writable, Bool executable)
{
   (void)readable, (void)writable;
   if (running_thread)
      cache_flush();
   history_protection_changed((Range){start, start + size});
   if (executable)
      code_mappings_changed();
}

static void on_unmap(Addr start, SizeT size)
{
   memory_recycle((Range){start, start + size});
}

static void on_map(Addr start, SizeT size, Bool readable, Bool writable, Bool executable,
                   ULong debug_info)
{
   (void)debug_info;
   on_unmap(start, size);
   on_protect(start, size, readable, writable, executable);
}

static void on_remap(Addr from, Addr to, SizeT size)
{
   (void)from;
   on_map(to, size, True, True, False, 0);
}

void memory_register(void)
{
   VG_(track_new_mem_mmap)(on_map);
   VG_(track_copy_mem_remap)(on_remap);
   VG_(track_change_mem_mprotect)(on_protect);
   VG_(track_die_mem_munmap)(on_unmap);
   VG_(track_die_mem_brk)(on_unmap);
}
