/* Atomic variables. Each has a record in its line that holds an edge, so it goes when its memory
 * does. Once a variable is known, plain accesses to it take part: x86 has no other way to spell an
 * acquiring load or a releasing store.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_HISTORY_ATOMIC_H
#define SFGRIND_HISTORY_ATOMIC_H

#include "history/line.h"

/* Takes or makes the edges of a plain access. Returns the bytes that remain to be checked. */
Mask atomic_plain_access(Place place, Mask bytes, const Access *access);
void atomic_edge_destroy(uint32_t edge);

#endif
