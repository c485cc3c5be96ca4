/* The step of a task that repeats an access of its own, before any other task has run.
 *
 * Where locks or atomics cut a task into short strands, no step is ever known in advance, and
 * nearly all are of this kind. The earlier access was checked against all that others did, and the
 * task's past has only grown since. So there is nothing to check: the entry just gets a new strand,
 * in place if the state is private.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_HISTORY_RENEWAL_H
#define SFGRIND_HISTORY_RENEWAL_H

#include "history/collect.h"
#include "model/locks/lock.h"

/* The entry that `repeated`, which lacks a strand, would renew; or NULL. */
static inline const Entry *entry_to_renew(const State *state, Entry repeated, const Lockset *locks)
{
   if (state->generation != state_generation())
      return NULL;
   for (const Entry *entry = &state->entry[state->count]; entry-- > state->entry;) {
      if ((entry->word ^ repeated.word) << STRAND_ID_BITS)
         continue;
      const Strand *earlier = strand_at(entry->who);
      if (entry->who == strands.running
          || (earlier->number >= strands.turn_start && lockset_within(earlier->locks, locks)
              && lockset_within(locks, earlier->locks)))
         return entry;
   }
   return NULL;
}

static inline void renew_in_place(const Entry *entry, Entry repeated)
{
   StrandId old = entry->who;
   *(Entry *)entry = entry_with_strand(repeated, strand_hold(strands.running));
   strand_release(old);
}

#endif
