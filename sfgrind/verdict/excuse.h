/* Which rule excuses a conflict, without acting on it. RULE_NONE if none does.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_VERDICT_EXCUSE_H
#define SFGRIND_VERDICT_EXCUSE_H

#include "verdict/conflict.h"
#include "verdict/rules.h"

/* For two that ran on the running thread, at the conflict's first byte. */
Rule verdict_thread_bound_excuse(const Conflict *conflict);
/* For two that no common lock covers. `*assumes_plain` is set if the race rests on taking a task's
 * moves for plain ones. */
Rule verdict_excuse(const Conflict *conflict, bool *assumes_plain);

/* Says what has been held back for more evidence, as the run ends. */
void verdict_finish(void);

#endif
