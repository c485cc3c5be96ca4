/* A state: all that is known about a granule, in a form that any number of granules can share.
 *
 * Its entries are variables and writes in the order of their coming, and then reads, sorted so that
 * equal states look equal. They hold only until all tasks have next been joined.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_HISTORY_STATE_H
#define SFGRIND_HISTORY_STATE_H

#include "history/entry.h"

typedef uint32_t StateId;

/* These have no entries, and keep their numbers. Cells that are never written hold the last two. */
enum { STATE_EMPTY, STATE_READ_ONLY, STATE_NO_CELL, FIXED_STATES };

typedef struct {
   uint8_t count, first_read;
   uint8_t benign, variables; /* bytes */
   uint32_t generation;
   Entry entry[];
} State;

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

/* Copies what still holds of a state. */
static inline void draft_from(Draft *draft, StateId id)
{
   const State *state = state_at(id);
   if (state->generation != state_generation()) {
      draft->state = (State){.benign = state->benign, .generation = state_generation()};
      return;
   }
   for (unsigned i = 0; i <= state->count; i++)
      draft->word[i] = states.word[id + i];
}

void draft_add(Draft *draft, Entry entry);
void draft_forget(Draft *draft, unsigned bytes);
void draft_mark_benign(Draft *draft, unsigned bytes);
/* Removes the entries that have no bytes left. */
void draft_sweep(Draft *draft);
/* Mostly, but not always, the same number for equal drafts. */
StateId state_from(const Draft *draft);

/* Begins an arena with the fixed states alone, and returns the one before. */
StateArena states_renew(void);
/* Reuses the memory of an arena that is no longer needed, to make room for so many more words. */
void states_recycle(StateArena old, size_t room);

#endif
