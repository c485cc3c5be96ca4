/* The blocks of the client's heap.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PROCESS_HEAP_H
#define SFGRIND_PROCESS_HEAP_H

#include "model/task.h"
#include "tool/valgrind_api.h"

typedef struct Block {
   struct Block *next; /* with the start of the range, a VgHashNode */
   Range range;
   ExeContext *allocated_at, *freed_at;
   Task *allocator;
   struct Block *next_freed;
   Word unsorted_index; /* or -1 */
} Block;

/* Blocks of one kind never overlap. The client's own allocator may carve its blocks from malloc's.
 */
typedef enum { HEAP_MALLOC, HEAP_CUSTOM, HEAP_KINDS } HeapKind;

static inline SizeT block_size(const Block *block)
{
   return block->range.end - block->range.start;
}

void heap_start(void);
/* The running task is its allocator. */
void heap_add(HeapKind kind, Range range, ExeContext *where);
void heap_remove(HeapKind kind, Block *block);

/* Each is NULL if there is none. The innermost block, live or lately freed, that holds the address:
 */
const Block *heap_block_at(Addr address);
Block *heap_live_block(HeapKind kind, Addr start);
/* The block that holds the address, or else the next above it. */
Block *heap_first_block_from(HeapKind kind, Addr address);

#endif
