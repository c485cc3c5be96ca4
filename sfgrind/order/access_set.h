/* Sets of accesses, which history supplies for an engine that checks at joins. NULL is empty.
 *
 * A set lies on a level of nesting. A pending set is one that has not been joined: it is parallel
 * with every set on a deeper level and with the running strand, and is yet to be compared with
 * them. History relies on that to find the races on memory that dies ahead of the join.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ORDER_ACCESS_SET_H
#define SFGRIND_ORDER_ACCESS_SET_H

#include "port/port.h"

typedef struct AccessSet AccessSet;

/* The accesses since the last call. No set lies deeper than `level`. */
AccessSet *access_set_take_current(uint32_t level);
/* To a deeper level only if that is the deepest. All sets of the deepest level move up together. */
void access_set_move(AccessSet *set, uint32_t level);
void access_set_mark_pending(AccessSet *set, bool is_pending);

/* Reports the races between the two. */
void access_sets_intersect(AccessSet *a, AccessSet *b);
/* Takes over both, which lie on one level. Both operations cost only as much as the smaller set. */
AccessSet *access_sets_unite(AccessSet *a, AccessSet *b);
void access_set_free(AccessSet *set);

#endif
