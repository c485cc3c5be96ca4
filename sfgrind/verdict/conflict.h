/* What history asks of the verdict. This header is free of Valgrind; the unit tests have a verdict
 * of their own.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_VERDICT_CONFLICT_H
#define SFGRIND_VERDICT_CONFLICT_H

#include "model/strand.h"
#include "port/site.h"
#include "verdict/rules.h"

/* In rising order of evidence. */
typedef enum {
   VARIABLE_NONE,
   VARIABLE_GUESSED,
   VARIABLE_ATOMIC,   /* atomic operations have been seen on it */
   VARIABLE_SWAPPED,  /* and one was a swap, whose other side is often a plain move */
   VARIABLE_DEDICATED /* it has an atomic type or has served as a lock, so every load is atomic */
} VariableKind;

/* Two accesses, one of them a write, that the model leaves unordered. */
typedef struct {
   uintptr_t granule;
   unsigned bytes; /* a bit for each of the eight from there on that both touch */
   StrandId earlier;
   SiteId earlier_site;
   bool earlier_is_blurred; /* it was made by this or by another chunk of the strand's loop */
   StrandId later;          /* 0 if the access is being made now */
   SiteId site;
   Range access; /* the whole of it, if it is being made now */
   VariableKind variable;
} Conflict;

typedef enum {
   RULING_DONE,   /* it has been reported or excused */
   RULING_BENIGN, /* no conflict on these bytes will matter until they are recycled */
   RULING_ATOMIC  /* the bytes are to be taken for an atomic variable */
} Ruling;

/* Both narrow `*holds_within` to the addresses at which the same two sites, in the same strands,
 * would get the same answer with nothing more to be said. */

/* For two that ran on the running thread: the bytes that are not bound to that thread. */
unsigned verdict_unbound_bytes(const Conflict *conflict, Range *holds_within);
/* For two that no common lock covers. */
Ruling verdict_on_conflict(const Conflict *conflict, Range *holds_within);
/* For a move of such a variable that an atomic could compile to. */
bool verdict_takes_for_atomic(SiteId site, VariableKind variable);

/* Says what has been held back for more evidence, as the run ends. */
void verdict_finish(void);

/* Is shown each decision, if there is one: see history/watch.h. */
typedef void ConflictWatcher(const Conflict *conflict, Rule rule);
extern ConflictWatcher *conflict_watcher;

static inline void conflict_note(const Conflict *conflict, Rule rule)
{
   if (SF_UNLIKELY(conflict_watcher))
      conflict_watcher(conflict, rule);
}

#endif
