/* Working out what one access does to one granule.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_HISTORY_STEP_H
#define SFGRIND_HISTORY_STEP_H

#include "history/history.h"
#include "history/state.h"

typedef struct {
   const Access *access;
   uintptr_t granule;
   unsigned bytes, kind;
   const State *state; /* the granule's; it is the draft's once it has changed */
   Draft draft; /* it holds no strand, so none may end between recording and making the state */
   /* From the same state, this strand and site would take the same step anywhere in this range, and
    * nothing would need to be done or said again. */
   Range repeats_within;
} Step;

static inline void step_begin(Step *step, StateId from)
{
   step->state = state_at(from);
   if (step->state->generation != state_generation()) {
      draft_from(&step->draft, from);
      step->state = &step->draft.state;
   }
   for (unsigned i = 0; step->state->is_private && i < step->state->count; i++)
      if (step->state->entry[i].form == ENTRY_ACCESS)
         __builtin_prefetch(strand_at(step->state->entry[i].who));
}

static inline Draft *step_edit(Step *step)
{
   if (step->state != &step->draft.state)
      draft_from(&step->draft, (StateId)((const uint64_t *)step->state - states.word));
   step->state = &step->draft.state;
   return &step->draft;
}

static inline void step_happens_once(Step *step)
{
   step->repeats_within = (Range){0};
}

/* step.c. Takes the access's steps on a range within one page, whose first cell is given. */
void step_through(const Access *access, Range range, StateId *cell);
/* See renewal.h. False if the step is none. */
bool step_if_renewal(StateId *cell, Entry repeated);

/* Empties the tables of known steps. */
void steps_forget(void);

/* check.c. Those of the entry's bytes, among the step's, on which it is unordered with the running
 * strand, locks aside. */
unsigned step_unordered_bytes(Step *step, Entry entry);
/* Takes the edges that locks imply, and passes conflicts to the verdict. */
void step_check(Step *step);

/* record.c. Adds the access, and drops what that makes redundant. */
void step_record(Step *step);

/* An atomic access within one granule, taken like a plain one. False, with nothing done, if the
 * bytes are a variable's. */
bool step_without_edges(const Access *access);

#endif
