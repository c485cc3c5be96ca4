/* What the tool can ask of its port layer beyond port/port.h: how much memory is in use.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_TOOL_PORT_H
#define SFGRIND_TOOL_PORT_H

#include "port/port.h"

typedef struct {
   size_t now, peak;
} MemoryCount;

extern MemoryCount memory_counts[MEMORY_USES];
extern const char *const memory_use_names[MEMORY_USES];

/* Going beyond this ends the run through port_exhausted. */
void port_limit_memory(size_t bytes);

#endif
