/* The kinds of storage.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "process/memory.h"
#include "process/heap.h"
#include "process/thread.h"

bool memory_is_mapped(Range range)
{
   return range.start <= range.end
          && VG_(am_is_valid_for_client)(range.start, range.end - range.start, VKI_PROT_NONE);
}

bool memory_is_read_only(uintptr_t address)
{
   /* The stack's reservation is not writable until it is grown into. */
   const NSegment *segment = VG_(am_find_nsegment)(address);
   return segment && segment->kind == SkFileC && !segment->hasW;
}

Storage memory_storage_at(uintptr_t address)
{
   Range tls = thread_tls(), stack = running_thread->stack;
   if (range_holds(tls, address))
      return (Storage){STORAGE_TLS, tls, NULL};
   if (range_holds(stack, address)) {
      if (range_holds(stack, tls.start))
         stack =
            address < tls.start ? (Range){stack.start, tls.start} : (Range){tls.end, stack.end};
      return (Storage){STORAGE_STACK, stack, NULL};
   }
   const Block *block = heap_block_at(address);
   if (block)
      return (Storage){STORAGE_BLOCK, block->range, block->allocator};
   /* Blocks and TLS start at multiples of this. */
   enum { ALIGNMENT = 16 };
   const NSegment *segment = VG_(am_find_nsegment)(address);
   bool may_adjoin =
      !segment || segment->isCH || (address < tls.start && tls.start <= segment->end);
   return (Storage){STORAGE_OTHER,
                    {address, may_adjoin ? (address | (ALIGNMENT - 1)) + 1 : segment->end + 1},
                    NULL};
}

bool memory_tls_points_into(Range block)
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

bool memory_is_static(uintptr_t address)
{
   const HChar *object;
   return VG_(DebugInfo_sect_kind)(&object, address) != Vg_SectUnknown;
}
