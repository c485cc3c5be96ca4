/* The tables of blocks.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "client/heap.h"

static OSet *blocks[HEAP_KINDS];
static const Block *last_found; /* of malloc's */

static Word compare_to_block(const void *key, const void *element)
{
   Addr address = *(const Addr *)key;
   const Block *block = element;
   return address < block->range.start
             ? -1
             : address > block->range.start && address >= block->range.end;
}

void heap_start(void)
{
   enum { BLOCKS_PER_POOL = 1000 };
   for (int kind = 0; kind < HEAP_KINDS; kind++)
      blocks[kind] = VG_(OSetGen_Create_With_Pool)(offsetof(Block, range), compare_to_block,
                                                   VG_(malloc), "blocks",
                                                       VG_(free), BLOCKS_PER_POOL, sizeof(Block));
}

const Block *heap_block_at(Addr address)
{
   const Block *custom =
      VG_(OSetGen_Size)(blocks[HEAP_CUSTOM]) ? VG_(OSetGen_Lookup)(blocks[HEAP_CUSTOM], &address)
                                             : NULL;
   if (custom)
      return custom;
   if (!last_found || !range_holds(last_found->range, address))
      last_found = VG_(OSetGen_Lookup)(blocks[HEAP_MALLOC], &address);
   return last_found && block_size(last_found) ? last_found : NULL;
}

Block *heap_live_block(HeapKind kind, Addr start)
{
   Block *block = VG_(OSetGen_Lookup)(blocks[kind], &start);
   return block && block->range.start == start && !block->freed_at ? block : NULL;
}

Block *heap_first_block_from(HeapKind kind, Addr address)
{
   Block *block = VG_(OSetGen_Lookup)(blocks[kind], &address);
   if (block)
      return block;
   VG_(OSetGen_ResetIterAt)(blocks[kind], &address);
   return VG_(OSetGen_Next)(blocks[kind]);
}

void heap_add(HeapKind kind, Range range, ExeContext *where)
{
   Block *block = VG_(OSetGen_AllocNode)(blocks[kind], sizeof *block);
   *block = (Block){.range = range, .allocated_at = where, .allocator = task_hold(model.task)};
   VG_(OSetGen_Insert)(blocks[kind], block);
}

void heap_remove(HeapKind kind, Block *block)
{
   task_release(block->allocator);
   const Block *removed = VG_(OSetGen_Remove)(blocks[kind], &block->range.start);
   tl_assert(removed == block);
   VG_(OSetGen_FreeNode)(blocks[kind], block);
   last_found = NULL;
}
