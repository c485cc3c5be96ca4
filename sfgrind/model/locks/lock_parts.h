/* What the files behind lock.h share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_LOCKS_LOCK_PARTS_H
#define SFGRIND_MODEL_LOCKS_LOCK_PARTS_H

#include "model/locks/lock.h"

enum { EXPOSED_SECTIONS_KEPT = 8 };

typedef struct Lock Lock;
typedef struct Takeover Takeover;
typedef struct Borrower Borrower;

/* One holding of a lock. */
struct Section {
   uint32_t references, depth;
   Lock *lock;
   LockMode mode;
   bool exposed; /* an edge left the holder meanwhile, so others may know of the acquire */
   bool given_back_by_another, took_over;
   bool outlived; /* by a task that was forked inside it */

   Borrower *borrowers;
   uintptr_t taken_at; /* a return address, for reports */
   uintptr_t tried_by; /* the code that took it, while it is on trial: see word_lock.h */
   OrderStep *acquired;
   Edge released;
};

/* It outlives its key for as long as a section names it, but then orders nothing more. */
struct Lock {
   uint32_t references;
   bool forgotten;
   uintptr_t key;
   uint64_t number;
   Task *holder; /* of the exclusive section, if any */
   Edge all_releases, releases_by_others;
   Section *exposed[EXPOSED_SECTIONS_KEPT]; /* the latest first */
   Takeover *takeovers;
   Overwrite
      overwritten; /* outside the lock, by the task with the next number, which may yet take it */
   uint64_t overwritten_by;
};

/* The task's open section of the lock with that key, or NULL. */
Section *section_of(const Task *task, uintptr_t key);
/* Replaces the task's lockset by one with a section more, or less. */
void lockset_change(Task *task, Section *added, const Section *removed);

static inline bool sections_exclude(const Section *a, const Section *b)
{
   return a->lock == b->lock && (a->mode != LOCK_SHARED || b->mode != LOCK_SHARED);
}

/* In lock_order.c, lending.c and takeover.c. */
void section_end_lending(Section *section);
void section_follow_lenders(Task *task, const Section *section);
void section_order_acquire(Task *task, Section *section);
void section_order_release(Task *releaser, Section *section);
void section_take_over(Section *section, Overwrite overwrite);
void lock_forget_order(Lock *lock);
void lock_forget_takeovers(Lock *lock);

#endif
