/* Where the block of a `single` ends. gcc marks that with no call if there is a nowait, so it is
 * found in the code: the block is over where it meets the way of the threads that skipped it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ANALYSIS_SINGLE_END_H
#define SFGRIND_ANALYSIS_SINGLE_END_H

#include "tool/valgrind_api.h"

/* `start` is where the call that shares it out returns to. Looks for its ends the first time, and
 * returns one whose translations are now out of date; 0 once there are no more. */
Addr single_next_new_end(Addr start);

bool single_may_end_at(Addr instruction);
bool single_ends_at(Addr start, Addr instruction);

#endif
