/* The engines by name.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_TOOL_ENGINES_H
#define SFGRIND_TOOL_ENGINES_H

#include "order/engine.h"

/* Ends in NULL. */
extern const Engine *const engines[];

/* Whether OpenMP is to run on one thread, with every task at once. */
bool engine_runs_teams_of_one(void);
/* A region has work that a larger team would have shared. */
void engine_note_shared_work(void);

#endif
