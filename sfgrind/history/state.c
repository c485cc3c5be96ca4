/* Making states.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "history/state.h"
#include "history/collect.h"

enum { RECENT_BITS = 13, FIRST_CAPACITY = 1 << 12 };

StateArena states;
static StateArena spare;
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

StateArena states_begin_copying(void)
{
   StateArena old = states;
   states = spare;
   states.used = FIXED_STATES;
   if (!states.capacity)
      resize(&states, FIRST_CAPACITY);
   for (StateId id = 0; id < FIXED_STATES; id++)
      *(State *)&states.word[id] = (State){.benign = id == STATE_READ_ONLY ? ALL_BYTES : 0};
   for (size_t i = 0; i < SF_COUNT(recent); i++)
      recent[i].id = recent[i].hash = 0;
   return old;
}

/* Memory is kept for the next time, unless most of it has become idle. */
static void fit(StateArena *arena, size_t needed)
{
   if (arena->capacity >= needed && arena->capacity / 4 < needed)
      return;
   port_free(MEMORY_HISTORY, arena->word, arena->capacity * sizeof(uint64_t));
   *arena = (StateArena){0};
   resize(arena, needed + needed / 4);
}

void states_end_copying(StateArena old, size_t room)
{
   spare = states;
   states = old;
   fit(&states, spare.used + room);
   for (states.used = 0; states.used < spare.used; states.used++)
      states.word[states.used] = spare.word[states.used];
   fit(&spare, SF_MAX(states.used, (size_t)FIRST_CAPACITY));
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

/* Each entry has bytes and a live strand, no access lies on benign bytes, variables do not overlap,
 * and the reads come last. */
static bool is_sound(const State *state)
{
   unsigned variables = 0;
   for (unsigned i = 0; i < state->count; i++) {
      Entry entry = state->entry[i];
      bool is_variable = entry.form == ENTRY_VARIABLE;
      if (!entry.bytes || entry.bytes & (is_variable ? variables : state->benign)
          || entry_is_read(entry) != (i >= state->first_read)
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

StateId state_moved(const Draft *draft)
{
   SF_ASSERT_SLOW(is_sound(&draft->state));
   unsigned words = 1 + draft->state.count;
   if (SF_UNLIKELY(states.used + words > states.capacity))
      resize(&states, 2 * states.capacity);
   uint64_t *word = &states.word[states.used];
   word[0] = draft->word[0] | HEAD_PRIVATE;
   for (unsigned i = 1; i < words; i++)
      ((volatile uint64_t *)word)[i] = draft->word[i];
   states.used += words;
   history_stats.states++;
   return (StateId)(states.used - words);
}

/* Whether one of the `unmatched` entries has the access's strand. That entry is then matched. */
static bool names(const State *state, Entry access, uint32_t *unmatched)
{
   for (uint32_t rest = *unmatched; rest; rest &= rest - 1)
      if (state->entry[__builtin_ctz(rest)].who == access.who) {
         *unmatched &= ~(rest & -rest);
         return true;
      }
   return false;
}

/* Most strands pass from the old state to the new, and to count them would be to fetch them. */
void cell_set_private(StateId *cell, const Draft *draft)
{
   _Static_assert(MOST_ENTRIES <= 32, "a set of entries fits a word");
   const State *old = state_at(*cell);
   uint32_t leaving = 0;
   for (unsigned i = 0; old->is_private && i < old->count; i++)
      leaving |= (uint32_t)(old->entry[i].form == ENTRY_ACCESS) << i;
   for (unsigned i = 0; i < draft->state.count; i++)
      if (draft->state.entry[i].form == ENTRY_ACCESS
          && !names(old, draft->state.entry[i], &leaving))
         strand_hold(draft->state.entry[i].who);
   for (; leaving; leaving &= leaving - 1)
      strand_release(old->entry[__builtin_ctz(leaving)].who);

   unsigned room = old->is_private ? 1 + old->count : 0;
   if (room <= draft->state.count) {
      if (room)
         states.word[*cell] &= ~(uint64_t)HEAD_PRIVATE;
      *cell = state_moved(draft);
      return;
   }
   /* Words that are left over read as states without entries. */
   SF_ASSERT_SLOW(is_sound(&draft->state));
   states.word[*cell] = draft->word[0] | HEAD_PRIVATE;
   for (unsigned i = 1; i < room; i++)
      ((volatile uint64_t *)states.word)[*cell + i] = i <= draft->state.count ? draft->word[i] : 0;
}

static void keep_strands(const State *state)
{
   for (unsigned i = 0; i < state->count; i++)
      if (state->entry[i].form == ENTRY_ACCESS)
         collect_keep_strand(state->entry[i].who);
}

void private_state_share(StateId id)
{
   keep_strands(state_at(id));
   private_state_drop(id);
}

void private_state_drop(StateId id)
{
   SF_ASSERT(state_at(id)->is_private);
   states.word[id] &= ~(uint64_t)HEAD_PRIVATE;
   state_release_strands(state_at(id));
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
      keep_strands(&draft->state);
   }
   return recent[index].id;
}
