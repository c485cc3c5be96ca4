/* Who touched each byte. History checks the running strand's accesses against earlier ones, and
 * keeps every access that a later one could be the first to race with.
 *
 * The simple model is a list of accesses for each byte. A new access is compared with the whole
 * list, drops those that it makes redundant, and joins it. The code departs from that in three
 * ways:
 *  - Eight bytes, a granule, share a list, whose entries say which of them they cover (entry.h).
 *  - Lists are immutable and shared. A granule's cell holds only the number of its list, its state
 *    (shadow.h, state.h), and a collector frees the states that no cell names (collect.c).
 *  - So an access is a step from one state to another, which mostly does not depend on the address.
 *    A strand works out each step once (step.c) and then looks it up (fast_path.h).
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_HISTORY_HISTORY_H
#define SFGRIND_HISTORY_HISTORY_H

#include "model/atomic_effect.h"
#include "verdict/conflict.h"

typedef struct {
   uintptr_t address;
   size_t size;
   SiteId site;
   bool is_write;
   uint8_t traits;
   uint32_t skipped; /* a bit for each of its first bytes that the site does not stand for */
   Range unchecked;  /* bytes that do not count when this site touches them */
} Access;

void history_start(void);

/* Checks and records an access of any size. */
void history_access(const Access *access);
/* The same for a range that may be huge and mostly untouched: beyond its start, only the parts
 * that have history are recorded. */
void history_access_sparsely(const Access *access);
/* Drops all that is known of the range, benign marks and atomic variables included. */
void history_forget(Range range);
void history_mark_benign(Range range);
/* Whether the range is read-only may have changed. */
void history_protection_changed(Range range);

/* To be called when the running strand's accesses begin or cease to count. */
static inline void history_close_fast_path(void)
{
   strands.ticket = 0;
}

/* With site 0, only the edges are made. */
void history_atomic(const Access *access, unsigned effects);
/* Acquires from the atomic variable at the address, if there is one. */
void history_acquire(uintptr_t address);
/* For an addition that does not acquire: see tally.h. False if history_atomic must be called. */
bool history_tally(const Access *access);
bool history_tally_was_read_late(void);

/* The first granule of the range that has an access which is unordered with the running strand, and
 * whose strand `counts`; or an empty range. */
Range history_find_unordered(Range range, bool (*counts)(const Strand *strand));

/* Calls `visit` for each access that is remembered for the byte. */
typedef void HistoryVisitor(StrandId strand, SiteId site, bool is_write, void *context);
void history_describe(uintptr_t address, HistoryVisitor *visit, void *context);

/* Frees what no cell names. This happens by itself when it is worth while. */
void history_collect(void);

typedef struct {
   uint64_t steps, states, collections;
} HistoryStats;

extern HistoryStats history_stats;

#endif
