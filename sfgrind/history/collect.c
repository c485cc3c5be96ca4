/* The collector.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "history/collect.h"
#include "history/atomic.h"
#include "history/crowd.h"
#include "history/shadow.h"

enum { MARK_NONE, MARK_HELD, MARK_NAMED };
/* A strand, with what it keeps alive of its step, its sections and its task. */
enum { STRAND_COST = 128, SMALLEST_ALLOWANCE = 2 << 20 };
/* As `first_read`, of a state that has been copied; its generation is then the copy's number. */
enum { COPIED = 0x7F };

Collector collector;
static StrandId *held;
static size_t held_count, held_capacity, surviving_bytes;
static StateArena old;

void collect_hold_strand(StrandId id)
{
   held = port_reserve(MEMORY_HISTORY, held, &held_capacity, held_count + 1, sizeof *held);
   held[held_count++] = strand_hold(id);
   strand_at(id)->history_mark = MARK_HELD;
   collect_note_growth(STRAND_COST);
}

void collect_mark_strand(StrandId id)
{
   SF_ASSERT(strand_at(id)->history_mark != MARK_NONE);
   strand_at(id)->history_mark = MARK_NAMED;
}

void collect_note_survivor(size_t bytes)
{
   surviving_bytes += bytes;
}

/* Returns the state's number in the new arena, and marks what it names. The old state then forwards
 * to the copy. Entries from before all tasks were last joined are left behind. */
static StateId copy_state(StateId id)
{
   State *state = (State *)&old.word[id];
   if (state->first_read == COPIED)
      return state->generation;
   Draft draft;
   draft.word[0] = draft_head_for(state);
   for (unsigned i = 0; i < draft.state.count; i++) {
      Entry entry = draft.state.entry[i] = state->entry[i];
      if (entry.form == ENTRY_CROWD)
         crowd_mark(entry);
      else if (entry.form == ENTRY_VARIABLE)
         atomic_mark(entry);
      else if (!state->is_private)
         collect_mark_strand(entry.who);
   }
   bool moves = state->is_private && draft.state.count;

   state->is_private &= !moves;
   state->first_read = COPIED;
   return state->generation = moves ? state_moved(&draft) : state_from(&draft);
}

/* Neighbouring cells mostly name one state, so the last one copied is tried first, four cells at a
 * time. */
static void copy_page(StateId *cells)
{
   typedef uint64_t __attribute__((may_alias)) Pair;
   StateId from = STATE_EMPTY, to = STATE_EMPTY;
   for (StateId *cell = cells; cell < cells + PAGE_CELLS; cell += 4) {
      Pair *pairs = (Pair *)cell, twice = 1 + (1ULL << 32);
      if (pairs[0] == from * twice && pairs[1] == pairs[0]) {
         if (to != from)
            pairs[0] = pairs[1] = to * twice;
         continue;
      }
      for (int i = 0; i < 4; i++) {
         if (cell[i] != from) {
            from = cell[i];
            SF_ASSERT(from < old.used && from != STATE_NO_CELL);
            to = from < FIXED_STATES ? from : copy_state(from);
         }
         cell[i] = to;
      }
   }
}

/* A private state that was copied is private no longer, so those that are left are dead. */
static void drop_unnamed_private_states(void)
{
   for (size_t at = FIXED_STATES; at < old.used;) {
      const State *state = (const State *)&old.word[at];
      if (state->is_private)
         state_release_strands(state);
      at += 1 + state->count;
   }
}

/* Lets go of the strands that no shared state or crowd names any more. */
static void sweep_strands(void)
{
   size_t kept = 0;
   for (size_t i = 0; i < held_count; i++) {
      Strand *strand = strand_at(held[i]);
      strand->history_mark = strand->history_mark == MARK_NAMED ? MARK_HELD : MARK_NONE;
      if (strand->history_mark)
         held[kept++] = held[i];
      else
         strand_release(held[i]);
   }
   held_count = kept;
}

void history_collect(void)
{
   uint64_t states_made = history_stats.states;
   surviving_bytes = 0;
   old = states_begin_copying();
   shadow_visit_pages(copy_page);
   drop_unnamed_private_states();
   steps_forget();
   crowds_sweep();
   atomics_sweep();
   sweep_strands();
   surviving_bytes += states.used * sizeof(uint64_t) + held_count * STRAND_COST;
   size_t allowance =
      SF_MAX(SF_MAX(surviving_bytes / 4 * 3, (size_t)SMALLEST_ALLOWANCE), shadow_cell_count())
      / sizeof(uint64_t);
   states_end_copying(old, allowance + MOST_ENTRIES + 1);
   collector = (Collector){states.used + allowance, strands.era + (1U << 31)};
   history_stats.states = states_made;
   history_stats.collections++;
}
