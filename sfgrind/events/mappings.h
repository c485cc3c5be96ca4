/* Changes to the client's address space, and the recycling of memory.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_EVENTS_MAPPINGS_H
#define SFGRIND_EVENTS_MAPPINGS_H

#include "tool/valgrind_api.h"

void mappings_register(void);

/* The range holds new objects from now on. */
void memory_recycle(Range range);
/* The same for part of a stack, which stays one. */
void memory_recycle_frames(Range range);

#endif
