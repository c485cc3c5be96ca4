/* The client's address space: what lies where, and when it is recycled.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_TOOL_MEMORY_H
#define SFGRIND_TOOL_MEMORY_H

#include "tool/valgrind_api.h"

void memory_register(void);

/* The range holds new objects from now on. */
void memory_recycle(Range range);
void memory_recycle_frames(Range range);

bool memory_is_mapped(Range range);

#endif
