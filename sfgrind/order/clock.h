/* A vector clock over chains, as a persistent radix tree. Clocks share every subtree in which
 * they agree, so a copy is free and a merge costs only as much as the two differ.
 * A Clock value owns one reference; 0 is the clock that knows nothing.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ORDER_CLOCK_H
#define SFGRIND_ORDER_CLOCK_H

#include "port/port.h"

typedef uint32_t Clock;

Clock clock_copy(Clock clock);
void clock_drop(Clock clock);

uint32_t clock_tick(Clock clock, uint32_t chain);
void clock_raise(Clock *clock, uint32_t chain, uint32_t tick);
void clock_merge(Clock *clock, Clock other);
bool clock_covers(Clock clock, Clock other);
/* The same as if the first had been raised to that tick. */
bool clock_covers_with(Clock clock, uint32_t chain, uint32_t tick, Clock other);

size_t clock_live_nodes(void);

#endif
