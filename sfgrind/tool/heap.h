/* The client's heap. A new block has no history, and freeing one writes all of it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_TOOL_HEAP_H
#define SFGRIND_TOOL_HEAP_H

#include "model/task.h"
#include "tool/valgrind_api.h"

typedef struct Block {
   Range range;
   ExeContext *allocated_at, *freed_at;
   Task *allocator;
   struct Block *next_freed;
} Block;

void heap_register(void);

/* The innermost block, live or lately freed, that holds the address; or NULL. */
const Block *heap_block_at(Addr address);

/* The blocks of the client's own allocator. */
void heap_custom_allocate(Range range);
void heap_custom_free(Addr start);
void heap_custom_resize(Addr start, SizeT size);

#endif
