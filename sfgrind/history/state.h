/* A state: all that is known about a granule, in a form that any number of granules can share.
 *
 * Its entries are variables and writes in the order of their coming, and then reads, mostly sorted
 * so that equal states look equal. They hold only until all tasks have next been joined.
 *
 * A state never changes, unless it is private: named by one cell and nothing else. Then it is known
 * when it dies, so it counts its references to strands. The collector answers for all others.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_HISTORY_STATE_H
#define SFGRIND_HISTORY_STATE_H

#include "history/entry.h"

typedef uint32_t StateId;

/* These have no entries, and keep their numbers. Cells that are never written hold the last two. */
enum { STATE_EMPTY, STATE_READ_ONLY, STATE_NO_CELL, FIXED_STATES };

typedef struct {
   uint8_t count, first_read : 7, is_private : 1;
   uint8_t benign, variables; /* bytes */
   uint32_t generation;
   Entry entry[];
} State;

enum {
   HEAD_FIRST_READ_SHIFT = 8,
   HEAD_PRIVATE = 1 << 15,
   HEAD_BENIGN_SHIFT = 16,
   HEAD_VARIABLES_SHIFT = 24
};

/* Beyond so many accesses, the most numerous kind moves into a crowd. */
enum { MOST_ACCESSES = 16, MOST_ENTRIES = MOST_ACCESSES + 1 + KINDS + GRANULE };

/* A state that is being put together. */
typedef union {
   State state;
   uint64_t word[1 + MOST_ENTRIES];
} Draft;

/* States lie end to end, and a number is an offset in words. */
typedef struct {
   uint64_t *word;
   size_t used, capacity;
} StateArena;

extern StateArena states;

static inline uint32_t state_generation(void)
{
   return (uint32_t)model.all_joined_at;
}

/* Valid until the next state is made. */
static inline const State *state_at(StateId id)
{
   return (const State *)&states.word[id];
}

/* The first word of a draft that has what still holds of the state. */
static inline uint64_t draft_head_for(const State *state)
{
   if (state->generation == state_generation())
      return ((const Draft *)state)->word[0] & ~(uint64_t)HEAD_PRIVATE;
   return (uint64_t)state_generation() << 32 | (uint64_t)state->benign << HEAD_BENIGN_SHIFT;
}

static inline void draft_from(Draft *draft, StateId id)
{
   uint64_t head = draft->word[0] = draft_head_for(state_at(id));
   for (unsigned i = 1; i <= (uint8_t)head; i++)
      ((volatile uint64_t *)draft->word)[i] = states.word[id + i];
}

static inline void draft_add(Draft *draft, Entry entry)
{
   Entry *entries = draft->state.entry;
   unsigned at = draft->state.count, first_read = draft->state.first_read;
   SF_ASSERT(at < MOST_ENTRIES && entry.bytes && entry.who);
   bool is_read = entry_is_read(entry);
   for (; at > first_read && (!is_read || entries[at - 1].word > entry.word); at--)
      entries[at] = entries[at - 1];
   entries[at] = entry;
   draft->word[0] +=
      1 + (!is_read << HEAD_FIRST_READ_SHIFT)
      + (entry.form == ENTRY_VARIABLE ? (uint64_t)entry.bytes << HEAD_VARIABLES_SHIFT : 0);
}

void draft_forget(Draft *draft, unsigned bytes);
void draft_mark_benign(Draft *draft, unsigned bytes);
/* Removes the entries that have no bytes left. */
void draft_sweep(Draft *draft);
/* Mostly, but not always, the same number for equal drafts. */
StateId state_from(const Draft *draft);
void cell_set_private(StateId *cell, const Draft *draft);
/* For the collector: a private state that takes over the references of the one that it copies. */
StateId state_moved(const Draft *draft);

static inline void state_release_strands(const State *state)
{
   for (unsigned i = 0; i < state->count; i++)
      if (state->entry[i].form == ENTRY_ACCESS)
         strand_release(state->entry[i].who);
}

void private_state_share(StateId id);
void private_state_drop(StateId id);

static inline void state_share(StateId id)
{
   if (state_at(id)->is_private)
      private_state_share(id);
}

static inline void cell_set(StateId *cell, StateId to)
{
   if (state_at(*cell)->is_private)
      private_state_drop(*cell);
   *cell = to;
}

/* For the collector. New states go into a spare arena, and the old one is returned. */
StateArena states_begin_copying(void);
/* Moves them to the start of the old one, with room for so many more words. */
void states_end_copying(StateArena old, size_t room);

#endif
