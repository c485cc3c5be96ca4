/* An earlier access is redundant once a later one follows it, is at least as strong, and holds no
 * lock that it did not: whatever would race with the earlier then races with the later.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "history/access_sets.h"
#include "history/collect.h"
#include "history/crowd.h"
#include "history/step.h"
#include "model/lock.h"

static bool holds_no_more_than(const Strand *running, const Strand *earlier)
{
   return !running->locks || running->locks == earlier->locks
          || lockset_within(running->locks, earlier->locks);
}

/* The bytes on which the new access can take the entry's place. */
static unsigned superseded_bytes(Step *step, Entry entry, const Strand *running)
{
   if (entry.form == ENTRY_CROWD)
      return kinds_conflict(entry.kind, step->kind) && crowd_is_superseded(entry) ? step->bytes : 0;
   Strand *earlier = strand_at(entry.who);
   Relation relation = strand_relation(earlier);
   if (relation == RELATION_PARALLEL || !holds_no_more_than(running, earlier))
      return 0;
   if (relation == RELATION_BEFORE)
      return step->bytes;
   /* Asking whether storage is bound to the thread is dear, and reads are many. */
   return step->kind & KIND_WRITES ? step->bytes & ~step_unordered_bytes(step, entry) : 0;
}

static bool is_by_twin(Entry entry, const Strand *running)
{
   Strand *earlier = strand_at(entry.who);
   return running->first_twin && earlier->first_twin == running->first_twin
          && strand_relation(earlier) != RELATION_BEFORE;
}

/* A read adds nothing to what this strand has done, or to a read of a twin's. A twin's read that is
 * repeated loses the name of its chunk, so that data which all chunks read comes to share a state.
 */
static unsigned bytes_read_already(Step *step, StrandId running)
{
   State *state = &step->draft.state;
   unsigned covered = 0;
   for (unsigned i = 0; i < state->count; i++) {
      Entry entry = state->entry[i];
      if (entry.form != ENTRY_ACCESS || !(entry.bytes & step->bytes)
          || !kind_covers(entry.kind, step->kind))
         continue;
      if (entry.who == running) {
         covered |= entry.bytes;
      } else if (i >= state->first_read && is_by_twin(entry, strand_at(running))) {
         covered |= entry.bytes;
         if (!entry.partial) {
            state->entry[i].bytes = 0;
            draft_sweep(&step->draft);
            entry.partial = true;
            entry.who = collect_keep_strand(strand_at(running)->first_twin);
            draft_add(&step->draft, entry);
            return bytes_read_already(step, running);
         }
      }
   }
   return covered;
}

/* The sets have the accesses. A state only notes which the running strand has put there. */
static void record_in_set(Step *step, Entry added)
{
   State *state = &step->draft.state;
   for (unsigned i = 0; i < state->count; i++) {
      Entry *entry = &state->entry[i];
      if (entry->form == ENTRY_ACCESS && (entry->who != added.who || state->count >= MOST_ACCESSES))
         entry->bytes = 0;
      else if (entry->form == ENTRY_ACCESS
               && (entry->site == added.site || !(added.kind & KIND_WRITES))
               && kind_covers(entry->kind, added.kind))
         added.bytes &= ~entry->bytes;
   }
   draft_sweep(&step->draft);
   if (!added.bytes)
      return;
   step_happens_once(step);
   access_sets_add(step->granule, added);
   draft_add(&step->draft, added);
}

void step_record(Step *step)
{
   StrandId running = collect_keep_strand(strand_running());
   bool writes = step->kind & KIND_WRITES;
   Entry added = {.bytes = step->bytes,
                  .site = step->access->site,
                  .kind = step->kind,
                  .partial = writes && step->access->traits & ACCESS_ONLY_ADDS,
                  .who = running};
   if (access_sets_in_use()) {
      record_in_set(step, added);
      return;
   }
   if (!writes)
      added.bytes &= ~bytes_read_already(step, running);
   if (!added.bytes)
      return;
   State *state = &step->draft.state;
   for (unsigned i = writes ? 0 : state->first_read; i < state->count; i++) {
      Entry *entry = &state->entry[i];
      if (((entry->word ^ added.word) & ~(uint64_t)ALL_BYTES) == 0) {
         added.bytes |= entry->bytes;
         entry->bytes = 0;
      } else if (entry->form != ENTRY_VARIABLE && entry->bytes & added.bytes & step->bytes
                 && kind_covers(added.kind, entry->kind)) {
         entry->bytes &= ~(superseded_bytes(step, *entry, strand_at(running)) & added.bytes);
      }
   }
   draft_sweep(&step->draft);
   if (SF_UNLIKELY(state->count >= MOST_ACCESSES))
      crowd_make_room(&step->draft, added);
   draft_add(&step->draft, added);
}
