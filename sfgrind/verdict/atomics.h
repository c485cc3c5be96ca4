/* Whether a conflict between two moves is one between atomics.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_VERDICT_ATOMICS_H
#define SFGRIND_VERDICT_ATOMICS_H

#include "process/site.h"
#include "verdict/conflict.h"
#include "verdict/rules.h"

/* RULE_NONE for a race. `*assumes_plain` is then set if no evidence says so, but only the custom
 * that task-parallel code has few atomic moves. */
Rule rule_for_moves(const Conflict *conflict, const Site *later, const Site *earlier,
                    bool *assumes_plain);

#endif
