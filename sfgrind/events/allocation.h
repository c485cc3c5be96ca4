/* Allocating and freeing. A new block has no history, and freeing one writes all of it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_EVENTS_ALLOCATION_H
#define SFGRIND_EVENTS_ALLOCATION_H

#include "tool/valgrind_api.h"

void allocation_register(void);

/* The blocks of the client's own allocator. */
void custom_block_allocate(Range range);
void custom_block_free(Addr start);
void custom_block_resize(Addr start, SizeT size);

/* Called by the instrumented code, for one of Valgrind's CLIENT_CALL requests. */
UWord allocator_call_from_code(UWord *args);

#endif
