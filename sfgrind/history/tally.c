/* Holding releases back, and making up for them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "history/tally.h"
#include "history/access_sets.h"
#include "history/crowd.h"

/* Several of Valgrind's turns, so a thread that polls the count has had its chance. */
enum { UNREAD_BEFORE_HOLDING = 250000, COUNTING_SITES = 64 };

static uint64_t unread;
static SiteId counting_sites[COUNTING_SITES];
static bool holds_back, was_read_late;

bool history_tally(const Access *access)
{
   SiteId *known = &counting_sites[access->site % COUNTING_SITES];
   if (!*known)
      *known = access->site;
   if (*known != access->site || was_read_late || ++unread < UNREAD_BEFORE_HOLDING
       || access->address % GRANULE + access->size > GRANULE || !model.engine->signal
       || access_sets_in_use())
      return false;
   holds_back = true;
   if (!step_without_edges(access))
      history_atomic(access, 0);
   return true;
}

bool history_tally_was_read_late(void)
{
   return was_read_late;
}

static bool is_count(const Step *step, Entry entry)
{
   return entry.bytes & step->bytes && entry.kind & KIND_ATOMIC
          && counting_sites[entry.site % COUNTING_SITES] == entry.site;
}

static void follow_count(const Step *step, Entry entry, Edge *edge)
{
   if (!is_count(step, entry) || strand_at(entry.who)->task == model.task
       || model.engine->precedes(strand_at(entry.who)->step, model.task->order))
      return;
   unread = 0;
   if (!holds_back)
      return;
   edge_wait(model.task, edge);
   if (model.engine->precedes(strand_at(entry.who)->step, model.task->order))
      return;
   was_read_late = true;
   edge_signal_late(strand_at(entry.who), edge);
}

void tally_note_acquire(const Step *step, Edge *edge)
{
   const State *state = step->state;
   for (unsigned i = 0; (unread || holds_back) && i < state->first_read; i++) {
      Entry entry = state->entry[i], member;
      if (entry.form == ENTRY_ACCESS)
         follow_count(step, entry, edge);
      else if (entry.form == ENTRY_CROWD && entry.kind & KIND_ATOMIC)
         for (CrowdWalk walk = crowd_walk_unordered(entry);
              (unread || holds_back) && crowd_next(&walk, &member);)
            follow_count(step, member, edge);
   }
}
