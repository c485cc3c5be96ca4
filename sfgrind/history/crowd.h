/* The overflow of a state: any number of accesses of one kind, which few granules need.
 *
 * A crowd is a chain of immutable parts, so it grows in constant time and states can share it. Each
 * time that it has doubled, it is thinned out to the members that no other stands for.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_HISTORY_CROWD_H
#define SFGRIND_HISTORY_CROWD_H

#include "history/state.h"
#include "model/locks/lock.h"

/* Leaves the draft with fewer than MOST_ACCESSES accesses. `coming` is to be added next. */
void crowd_make_room(Draft *draft, Entry coming);

/* A lock that all members hold, or 0. */
Guard crowd_guard(Entry crowd);
Entry crowd_newest(Entry crowd);
/* Whether the running strand follows all members, and holds no lock that one of them did not. */
bool crowd_is_superseded(Entry crowd);

/* Goes from the newest member to the oldest. */
typedef struct {
   Entry rest; /* the part that it is in; no bytes at the end */
   uint32_t first_part, left;
   bool skips_ordered, all_ordered;
   Entry last;
} CrowdWalk;

CrowdWalk crowd_walk(Entry crowd);
/* This one may leave out members that precede the running strand. */
CrowdWalk crowd_walk_unordered(Entry crowd);
bool crowd_next(CrowdWalk *walk, Entry *member);

/* For the collector. */
void crowd_mark(Entry crowd);
void crowds_sweep(void);

#endif
