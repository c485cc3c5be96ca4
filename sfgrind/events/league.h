/* Each team of a league has its own critical sections and OpenMP locks.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_EVENTS_LEAGUE_H
#define SFGRIND_EVENTS_LEAGUE_H

#include "model/openmp.h"

/* After the team's member has begun, and before the team ends; it need not be a league. */
void league_note_member(const Team *team);
void league_note_end(const Team *team);
/* The key by which the running task's team knows the lock. */
uintptr_t league_lock_key(uintptr_t lock);

#endif
