/* Who touched each byte. History checks the running strand's accesses against earlier ones, and
 * keeps every access that a later one could be the first to race with.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_HISTORY_HISTORY_H
#define SFGRIND_HISTORY_HISTORY_H

#include "history/mask.h"
#include "model/strand.h"

/* Names the code that made an access; only the host can read it. Never 0. */
typedef uint32_t SiteId;
enum { SITE_BITS = 27 };

typedef struct {
   uintptr_t address;
   size_t size;
   SiteId site;
   bool is_write;
   Range unchecked; /* bytes that do not count when this site touches them */
} Access;

typedef struct {
   const Access *access;
   uintptr_t line;
   Mask bytes; /* those on which the two race */
   StrandId earlier;
   SiteId earlier_site;
   StrandId later; /* 0 if the access is being made now; else only its address and site are known */

   bool earlier_is_blurred; /* it was made by this or by another chunk of the strand's loop */
} Conflict;

/* The host's. Returns true if those bytes are to be benign from now on. */
bool hook_conflict(const Conflict *conflict);
/* The host's: the part of the running thread's stack that holds no frame. */
Range hook_dead_stack(void);
/* The host's. */
bool hook_is_read_only(uintptr_t address);

/* Checks and records an access of any size, without the cache. */
void history_access(const Access *access);
/* The same for a range that may be huge and mostly untouched: beyond its start, only the parts
 * that have history are recorded. */
void history_access_sparsely(const Access *access);

/* Drops all that is known of the range, benign marks and atomic edges included. */
void history_forget(Range range);
void history_mark_benign(Range range);
/* Whether the range is read-only may have changed. */
void history_protection_changed(Range range);

typedef enum {
   ATOMIC_ACQUIRES = 1,
   ATOMIC_RELEASES = 2,
   ATOMIC_COUNTS = 4 /* arithmetic, which races with a plain store; to the rest that is an unlock */
} AtomicEffect;

void history_atomic(const Access *access, unsigned effects);

/* Acquires from the atomic variable at the address, if there is one. */
void history_acquire(uintptr_t address);

/* Calls `visit` for each access that is remembered for the byte. */
typedef void HistoryVisitor(StrandId strand, SiteId site, bool is_write, void *context);
void history_describe(uintptr_t address, HistoryVisitor *visit, void *context);

typedef struct {
   uint64_t misses, slow_checks, flushes, folds, lines;
} HistoryStats;
extern HistoryStats history_stats;

#endif
