/* For an engine that checks at joins, accesses go into its sets in place of the granules' states.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_HISTORY_ACCESS_SETS_H
#define SFGRIND_HISTORY_ACCESS_SETS_H

#include "history/entry.h"

static inline bool access_sets_in_use(void)
{
   return SF_UNLIKELY(model.engine->checks_at_joins);
}

/* Logs an access of the running strand. */
void access_sets_add(uintptr_t granule, Entry access);
/* Whether any set has an access near the address. */
bool access_sets_hold(uintptr_t address);
/* Reports the races that later joins would have found in the range, then drops its accesses. */
void access_sets_retire(Range range);
/* The same for all memory, when there will be no further join. */
void access_sets_retire_all(void);
/* Drops every access without a report. */
void access_sets_discard(void);

#endif
