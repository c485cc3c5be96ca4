/* Freeing states, and what only they keep alive: strands, crowds and atomic variables.
 *
 * No access counts references. Once nearly as much has been made as survived the last collection,
 * or enough to pay for a walk over all cells, the states that cells name are copied and the rest is
 * dropped.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_HISTORY_COLLECT_H
#define SFGRIND_HISTORY_COLLECT_H

#include "history/history.h"
#include "history/state.h"

typedef struct {
   size_t due_at_word;  /* of the arena; it falls as other things grow */
   uint64_t due_at_era; /* before the low bits of a strand's number or a generation can repeat */
} Collector;

extern Collector collector;

/* Changes the numbers of states. */
static inline void collect_if_due(void)
{
   if (SF_UNLIKELY(states.used >= collector.due_at_word || strands.era >= collector.due_at_era))
      history_collect();
}

static inline void collect_note_growth(size_t bytes)
{
   collector.due_at_word -= SF_MIN(collector.due_at_word, bytes / sizeof(uint64_t));
}

void collect_hold_strand(StrandId id);

/* To be called before a shared state or a crowd names the strand. */
static inline StrandId collect_keep_strand(StrandId id)
{
   if (!strand_at(id)->history_mark)
      collect_hold_strand(id);
   return id;
}

/* During a collection. */
void collect_mark_strand(StrandId id);
void collect_note_survivor(size_t bytes);

#endif
