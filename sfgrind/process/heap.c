/* The tables of blocks. Most are only ever looked up by their start, so they are sorted by address
 * when some other address is first asked about.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "process/heap.h"

static VgHashTable *by_start[HEAP_KINDS];
static OSet *blocks[HEAP_KINDS];
static XArray *unsorted[HEAP_KINDS]; /* of Block pointers */
static const Block *last_found;      /* of malloc's */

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
   for (int kind = 0; kind < HEAP_KINDS; kind++) {
      by_start[kind] = VG_(HT_construct)("blocks");
      unsorted[kind] = VG_(newXA)(VG_(malloc), "blocks", VG_(free), sizeof(Block *));
      blocks[kind] = VG_(OSetGen_Create_With_Pool)(offsetof(Block, range), compare_to_block,
                                                   VG_(malloc), "blocks",
                                                       VG_(free), BLOCKS_PER_POOL, sizeof(Block));
   }
}

static OSet *sorted(HeapKind kind)
{
   Word count = VG_(sizeXA)(unsorted[kind]);
   for (Word i = 0; i < count; i++) {
      Block *block = *(Block **)VG_(indexXA)(unsorted[kind], i);
      block->unsorted_index = -1;
      VG_(OSetGen_Insert)(blocks[kind], block);
   }
   if (count)
      VG_(dropTailXA)(unsorted[kind], count);
   return blocks[kind];
}

const Block *heap_block_at(Addr address)
{
   const Block *custom = VG_(HT_count_nodes)(by_start[HEAP_CUSTOM])
      ? VG_(OSetGen_Lookup)(sorted(HEAP_CUSTOM), &address)
      : NULL;
   if (custom)
      return custom;
   if (!last_found || !range_holds(last_found->range, address))
      last_found = VG_(OSetGen_Lookup)(sorted(HEAP_MALLOC), &address);
   return last_found && block_size(last_found) ? last_found : NULL;
}

Block *heap_live_block(HeapKind kind, Addr start)
{
   Block *block = VG_(HT_lookup)(by_start[kind], start);
   return block && !block->freed_at ? block : NULL;
}

Block *heap_first_block_from(HeapKind kind, Addr address)
{
   Block *block = VG_(OSetGen_Lookup)(sorted(kind), &address);
   if (block)
      return block;
   VG_(OSetGen_ResetIterAt)(blocks[kind], &address);
   return VG_(OSetGen_Next)(blocks[kind]);
}

void heap_add(HeapKind kind, Range range, ExeContext *where)
{
   Block *block = VG_(OSetGen_AllocNode)(blocks[kind], sizeof *block);
   *block = (Block){.range = range, .allocated_at = where, .allocator = task_hold(model.task)};
   block->unsorted_index = VG_(addToXA)(unsorted[kind], &block);
   VG_(HT_add_node)(by_start[kind], block);
}

void heap_remove(HeapKind kind, Block *block)
{
   task_release(block->allocator);
   const Block *removed = VG_(HT_remove)(by_start[kind], block->range.start);
   tl_assert(removed == block);
   if (block->unsorted_index < 0) {
      VG_(OSetGen_Remove)(blocks[kind], &block->range.start);
   } else {
      Block **all = VG_(indexXA)(unsorted[kind], 0), *last = all[VG_(sizeXA)(unsorted[kind]) - 1];
      all[last->unsorted_index = block->unsorted_index] = last;
      VG_(dropTailXA)(unsorted[kind], 1);
   }
   VG_(OSetGen_FreeNode)(blocks[kind], block);
   last_found = NULL;
}
