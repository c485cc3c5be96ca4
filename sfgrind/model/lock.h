/* Locks. Accesses under a common lock do not race, but who got the lock first is the luck of the
 * schedule and orders nothing. A release orders a later acquire only when
 *  - the later section reads what the earlier one wrote (history calls lockset_follow_writer),
 *  - the earlier acquire precedes the later one, so that the order is forced, or
 *  - either section forks, since the children work under the lock without holding it.
 *
 * A section that overwrites what an earlier one read, as when it unlinks an object, takes over:
 * what follows it does not race with accesses inside the lock's earlier sections.
 *
 * A Lockset is immutable and counted; NULL is the empty one.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_LOCK_H
#define SFGRIND_MODEL_LOCK_H

#include "model/edge.h"
#include "model/lock_mode.h"

/* Keys that are no address of the client. */
#define LOCK_KEY_ISOLATED UINTPTR_MAX
#define LOCK_KEY_OPERATION (UINTPTR_MAX - 1)
#define LOCK_KEY_PRIVATE(number) (UINTPTR_MAX / 2 + (number))

/* Nests: the same task may acquire a lock again. */
void lock_acquire(uintptr_t key, LockMode mode);
/* False if the running task does not hold the lock. */
bool lock_release(uintptr_t key);
/* Releases a lock on behalf of whichever task holds it. */
void lock_release_for_holder(uintptr_t key);
bool lock_is_held(uintptr_t key);
/* New locks in this range are not the old ones. */
void locks_forget(Range keys);

/* For task.c, about a task that holds locks. */
void locks_note_outgoing_edge(Task *task);
void locks_note_fork(Task *task);
Misuse locks_abandon(Task *task);

Lockset *lockset_hold(Lockset *set);
void lockset_release(Lockset *set);
/* Whether the two exclude each other. */
bool locksets_exclude(const Lockset *a, const Lockset *b);
/* Whether whatever excludes `a` also excludes `b`. */
bool lockset_within(const Lockset *a, const Lockset *b);

/* Whether reading a value written under `writer` would order the running task, and doing so. */
bool lockset_orders_reader(const Lockset *writer);
bool lockset_follow_writer(const Lockset *writer);
/* Whether overwriting a value read under `reader` would be a new takeover, and making it. */
bool lockset_yields_to_writer(const Lockset *reader);
void lockset_take_over(const Lockset *reader);
/* Whether the running task follows a takeover, later than the strand, of one of its locks. */
bool locks_were_taken_over(const Strand *earlier);

#endif
