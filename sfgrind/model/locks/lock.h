/* Locks. Accesses under a common lock do not race, but who got the lock first is the luck of the
 * schedule and orders nothing. lock_order.c, lending.c and takeover.c have the exceptions.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_LOCKS_LOCK_H
#define SFGRIND_MODEL_LOCKS_LOCK_H

#include "model/edge.h"
#include "model/locks/lock_mode.h"

/* Keys that are no address of the client. */
#define LOCK_KEY_ISOLATED UINTPTR_MAX
#define LOCK_KEY_OPERATION (UINTPTR_MAX - 1)
#define LOCK_KEY_PRIVATE(number) (UINTPTR_MAX / 2 + (number))

/* Nests: the same task may acquire a lock again. */
void lock_acquire_at(uintptr_t key, LockMode mode, uintptr_t return_address);
static inline void lock_acquire(uintptr_t key, LockMode mode)
{
   lock_acquire_at(key, mode, 0);
}

/* False if the running task does not hold the lock. */
bool lock_release(uintptr_t key);
/* Releases a lock on behalf of whichever task holds it. */
void lock_release_for_holder(uintptr_t key);
/* Ends the open section, whoever holds it.  The next is of a new lock. */
void lock_void(uintptr_t key);
bool lock_is_held(uintptr_t key);
/* New locks in this range are not the old ones. */
void locks_forget(Range keys);

/* For task.c, about a task that holds locks. */
void locks_note_outgoing_edge(Task *task);
void locks_lend(Task *parent, Task *child);
Misuse locks_abandon(Task *task);

typedef struct Section Section;

/* A lock with the mode in which it is held, as a number that is never 0 and never reused. */
typedef uint64_t Guard;

/* Immutable and counted. NULL is the empty one. */
struct Lockset {
   uint32_t references, count;
   Guard only_guard; /* if the count is 1, which spares a look at the section; else 0 */
   Section *section[];
};

static inline uint32_t lockset_count(const Lockset *set)
{
   return set ? set->count : 0;
}

Lockset *lockset_hold(Lockset *set);
void lockset_release(Lockset *set);
bool large_locksets_exclude(const Lockset *a, const Lockset *b);
bool large_lockset_within(const Lockset *a, const Lockset *b);

/* Whether the two exclude each other. A guard's lowest bit says that it is exclusive. */
static inline bool locksets_exclude(const Lockset *a, const Lockset *b)
{
   if (!a || !b)
      return false;
   if (!a->only_guard || !b->only_guard)
      return large_locksets_exclude(a, b);
   return (a->only_guard ^ b->only_guard) <= 1 && (a->only_guard | b->only_guard) & 1;
}

/* Whether whatever excludes `a` also excludes `b`. */
static inline bool lockset_within(const Lockset *a, const Lockset *b)
{
   if (a == b || !a || !b)
      return a == b || !a;
   if (!a->only_guard || !b->only_guard)
      return large_lockset_within(a, b);
   return a->only_guard == b->only_guard || (a->only_guard | 1) == b->only_guard;
}

typedef struct {
   uintptr_t key, taken_at; /* the latter is 0 if it is not known */
   LockMode mode;
   Guard guard;
} HeldLock;

/* These two leave out sections that are on trial. */
uint32_t lockset_shown_count(const Lockset *set);
HeldLock lockset_shown(const Lockset *set, uint32_t index);

Guard lockset_guard(const Lockset *set, uint32_t index);
/* Whether the set holds that lock, and at least as strongly. */
bool lockset_has_guard(const Lockset *set, Guard guard);

static inline bool lockset_excludes_guard(const Lockset *set, Guard guard)
{
   return guard && lockset_has_guard(set, guard ^ 1);
}

/* A write to what a section of a lock has read: see takeover.c. */
typedef struct {
   uintptr_t address;
   bool is_atomic;
   bool unlinks; /* a plain store replaces a pointer, by other means than adding to it */
} Overwrite;

/* The running task learns a value that was written under `writer`. False if that adds no order. */
bool lockset_follow_writer(const Lockset *writer);
/* The running task overwrites a value that was read under `reader`. */
void lockset_take_over(const Lockset *reader, Overwrite overwrite);
/* If the running task follows a takeover, later than the strand, of one of the strand's locks: the
 * first value that was overwritten then. Else its address is 0. */
Overwrite locks_were_taken_over(const Strand *earlier);

/* Two sections of one lock that keep a strand and the running task apart, where at least one of the
 * two was forked inside its section and does not hold it. */
typedef struct {
   Section *earlier; /* NULL if there are none */
   Section *lender;  /* the running task's, if it does not hold that itself */
} Loan;

Loan locks_find_loan(const Strand *earlier);
/* The running task follows the earlier section. */
void loan_follow(Loan loan);
/* Whether a section that the task was forked in is still open. */
bool locks_are_lent_to(const Task *task);

/* Whether a strand of a task that was forked in a section came before the section's end. */
typedef enum { COVERAGE_OPEN, COVERAGE_INSIDE, COVERAGE_OUTSIDE } Coverage;
Coverage section_coverage(const Section *section, const Strand *borrower);

Section *section_hold(Section *section);
void section_release(Section *section);

#endif
