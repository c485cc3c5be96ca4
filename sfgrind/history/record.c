/* An earlier access is redundant once a later one follows it, is at least as strong, and holds no
 * lock that it did not: whatever would race with the earlier then races with the later.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "history/access_sets.h"
#include "history/crowd.h"
#include "history/step.h"
#include "model/locks/lock.h"

/* The bytes on which the new access can take the entry's place. */
static inline unsigned superseded_bytes(Step *step, Entry entry, const Strand *running)
{
   bool conflicts = kinds_conflict(entry.kind, step->kind);
   if (entry.form == ENTRY_CROWD)
      return conflicts && crowd_is_superseded(entry) ? step->bytes : 0;
   Strand *earlier = strand_at(entry.who);
   /* To keep an entry is never wrong, and tasks that still run are too few to be worth a question.
    */
   if ((!conflicts && earlier->task != running->task && earlier->task->run)
       || !lockset_within(running->locks, earlier->locks))
      return 0;
   if ((earlier->task == running->task && earlier->chunk == running->chunk)
       || strand_relation(earlier) == RELATION_BEFORE)
      return step->bytes;
   return conflicts && step->kind & KIND_WRITES ? step->bytes & ~step_unordered_bytes(step, entry)
                                                : 0;
}

static bool is_by_twin(Entry entry, const Strand *running)
{
   Strand *earlier = strand_at(entry.who);
   return running->first_twin && earlier->first_twin == running->first_twin
          && strand_relation(earlier) != RELATION_BEFORE;
}

/* A read adds nothing to what this strand has done, or to a read of a twin's. */
static unsigned bytes_read_already(const Step *step, StrandId running, bool *repeats_a_chunk)
{
   const State *state = step->state;
   unsigned covered = 0;
   for (unsigned i = 0; i < state->count; i++) {
      Entry entry = state->entry[i];
      if (entry.form != ENTRY_ACCESS || !(entry.bytes & step->bytes)
          || !kind_covers(entry.kind, step->kind))
         continue;
      bool by_twin = i >= state->first_read && is_by_twin(entry, strand_at(running));
      if (entry.who == running || by_twin)
         covered |= entry.bytes;
      *repeats_a_chunk |= entry.who != running && i >= state->first_read && !entry.partial;
   }
   return covered;
}

/* Data that many chunks read would have a state for each granule. So the read of a finished chunk
 * that another repeats is laid to its first twin, at the cost of the chunk's name. */
static void blur_finished_chunks(Step *step)
{
   for (unsigned i = step->state->first_read; i < step->state->count; i++) {
      Entry entry = step->state->entry[i];
      const Strand *reader =
         entry.form == ENTRY_ACCESS && !entry.partial ? strand_at(entry.who) : NULL;
      if (!reader || !reader->first_twin || !(entry.bytes & step->bytes)
          || strand_chunk_is_open(reader)
          || (reader->first_twin == entry.who && reader->task != model.task))
         continue;
      Draft *draft = step_edit(step);
      draft->state.entry[i] = entry_with_bytes(entry, 0);
      draft_sweep(draft);
      entry.partial = true;
      entry.who = reader->first_twin;
      draft_add(draft, entry);
      i = step->state->first_read - 1;
   }
}

/* The sets have the accesses. A state only notes which the running strand has put there. */
static void record_in_set(Step *step, Entry added)
{
   State *state = &step_edit(step)->state;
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

/* One pass from the step's state to its draft, which may be the same. */
static Entry drop_superseded(Step *step, Entry added, const Strand *running)
{
   const State *state = step->state;
   uint64_t head = ((const Draft *)state)->word[0];
   unsigned old_count = state->count, old_first_read = state->first_read, count = 0, first_read = 0,
            bytes = added.bytes, joined = 0;
   for (unsigned i = 0; i < old_count; i++) {
      Entry entry = state->entry[i];
      if (entry_with_bytes(entry, bytes).word == added.word) {
         joined |= entry.bytes;
         continue;
      }
      if (entry.bytes & bytes && entry.form != ENTRY_VARIABLE
          && kind_covers(added.kind, entry.kind))
         entry.word &= ~(uint64_t)(superseded_bytes(step, entry, running) & bytes);
      if (entry.bytes) {
         step->draft.state.entry[count++] = entry;
         first_read += i < old_first_read;
      }
   }
   step->draft.word[0] =
      (head & ~((1ULL << HEAD_BENIGN_SHIFT) - 1)) | first_read << HEAD_FIRST_READ_SHIFT | count;
   step->state = &step->draft.state;
   return entry_with_bytes(added, bytes | joined);
}

void step_record(Step *step)
{
   StrandId running = strand_running();
   bool writes = step->kind & KIND_WRITES, repeats_a_chunk = false;
   Entry added =
      entry_for_access(step->access->site, 0, step->kind, step->access->traits & ACCESS_BLIND);
   added = entry_with_strand(added, running);
   if (access_sets_in_use()) {
      record_in_set(step, entry_with_bytes(added, step->bytes));
      return;
   }
   added = entry_with_bytes(
      added, step->bytes & ~(writes ? 0 : bytes_read_already(step, running, &repeats_a_chunk)));
   if (repeats_a_chunk && strand_at(running)->chunk)
      blur_finished_chunks(step);
   if (!added.bytes)
      return;
   added = drop_superseded(step, added, strand_at(running));
   if (SF_UNLIKELY(step->state->count >= MOST_ACCESSES))
      crowd_make_room(&step->draft, added);
   draft_add(&step->draft, added);
}
