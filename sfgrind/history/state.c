/* Making states.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "history/state.h"
#include "history/history.h"

enum { RECENT_BITS = 13, FIRST_CAPACITY = 1 << 12 };

StateArena states;
/* By hash. A new state names the running strand, so its equal can only be a recent one. */
static struct {
   StateId id;
   uint32_t hash;
} recent[1 << RECENT_BITS];

static void resize(StateArena *arena, size_t capacity)
{
   if (capacity > UINT32_MAX)
      port_exhausted("room for the history of memory");
   arena->word = port_resize(MEMORY_HISTORY, arena->word, arena->capacity * sizeof(uint64_t),
                             capacity * sizeof(uint64_t));
   arena->capacity = capacity;
}

StateArena states_renew(void)
{
   StateArena old = states;
   states = (StateArena){.used = FIXED_STATES};
   resize(&states, FIRST_CAPACITY);
   for (StateId id = 0; id < FIXED_STATES; id++)
      *(State *)&states.word[id] = (State){.benign = id == STATE_READ_ONLY ? ALL_BYTES : 0};
   for (size_t i = 0; i < SF_COUNT(recent); i++)
      recent[i].id = recent[i].hash = 0;
   return old;
}

void states_recycle(StateArena old, size_t room)
{
   size_t needed = states.used + room;
   bool fits = old.capacity >= needed && old.capacity / 4 < needed;
   if (fits) {
      for (size_t i = 0; i < states.used; i++)
         old.word[i] = states.word[i];
      StateArena spare = states;
      states = (StateArena){old.word, spare.used, old.capacity};
      old = spare;
   }
   port_free(MEMORY_HISTORY, old.word, old.capacity * sizeof(uint64_t));
   if (!fits)
      resize(&states, needed + needed / 4);
}

static bool is_read(Entry entry)
{
   return entry.form != ENTRY_VARIABLE && !(entry.kind & KIND_WRITES);
}

void draft_add(Draft *draft, Entry entry)
{
   State *state = &draft->state;
   SF_ASSERT(state->count < MOST_ENTRIES && entry.bytes && entry.who);
   unsigned at = state->count++;
   for (; at > state->first_read && (!is_read(entry) || state->entry[at - 1].word > entry.word);
        at--)
      state->entry[at] = state->entry[at - 1];
   state->entry[at] = entry;
   state->first_read += !is_read(entry);
   if (entry.form == ENTRY_VARIABLE)
      state->variables |= entry.bytes;
}

void draft_sweep(Draft *draft)
{
   State *state = &draft->state;
   unsigned kept = 0, first_read = 0;
   for (unsigned i = 0; i < state->count; i++) {
      state->entry[kept] = state->entry[i];
      bool stays = state->entry[i].bytes;
      kept += stays;
      first_read += stays && i < state->first_read;
   }
   state->count = kept;
   state->first_read = first_read;
}

void draft_forget(Draft *draft, unsigned bytes)
{
   for (unsigned i = 0; i < draft->state.count; i++)
      draft->state.entry[i].bytes &= ~bytes;
   draft->state.variables &= ~bytes;
   draft->state.benign &= ~bytes;
   draft_sweep(draft);
}

void draft_mark_benign(Draft *draft, unsigned bytes)
{
   for (unsigned i = 0; i < draft->state.count; i++)
      if (draft->state.entry[i].form != ENTRY_VARIABLE)
         draft->state.entry[i].bytes &= ~bytes;
   draft->state.benign |= bytes;
   draft_sweep(draft);
}

static bool is_sound(const State *state)
{
   unsigned variables = 0;
   for (unsigned i = 0; i < state->count; i++) {
      Entry entry = state->entry[i];
      bool is_variable = entry.form == ENTRY_VARIABLE;
      if (!entry.bytes || entry.bytes & (is_variable ? variables : state->benign)
          || is_read(entry) != (i >= state->first_read)
          || (entry.form == ENTRY_ACCESS && !strand_at(entry.who)->references))
         return false;
      variables |= is_variable ? entry.bytes : 0;
   }
   return variables == state->variables;
}

static bool equals(StateId id, const Draft *draft)
{
   for (unsigned i = 0; i <= draft->state.count; i++)
      if (states.word[id + i] != draft->word[i])
         return false;
   return true;
}

StateId state_from(const Draft *draft)
{
   SF_ASSERT_SLOW(is_sound(&draft->state));
   if (!draft->state.count && !draft->state.benign)
      return STATE_EMPTY;
   unsigned words = 1 + draft->state.count;
   if (SF_UNLIKELY(states.used + words > states.capacity))
      resize(&states, 2 * states.capacity);
   /* Written at once, since most states are new. */
   uint64_t hash = 0;
   for (unsigned i = 0; i < words; i++) {
      states.word[states.used + i] = draft->word[i];
      hash = (hash << 7 | hash >> 57) + draft->word[i];
   }
   hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15U;
   unsigned index = hash >> (64 - RECENT_BITS);
   if (recent[index].hash != (uint32_t)(hash >> 16) || !equals(recent[index].id, draft)) {
      recent[index].hash = (uint32_t)(hash >> 16);
      recent[index].id = (StateId)states.used;
      states.used += words;
      history_stats.states++;
   }
   return recent[index].id;
}
