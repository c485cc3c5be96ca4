/* Load, test, add a constant and store back, as in a vector's push_back. The branch between them
 * hides from the data flow that the two moves are one update.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ANALYSIS_BUMP_H
#define SFGRIND_ANALYSIS_BUMP_H

#include "tool/valgrind_api.h"

/* Whether the instruction is the load or the store of such an update of a whole word. */
bool move_is_half_of_bump(Addr ip);

#endif
