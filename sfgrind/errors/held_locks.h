/* The locks that the two sides of a race held.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ERRORS_HELD_LOCKS_H
#define SFGRIND_ERRORS_HELD_LOCKS_H

#include "errors/errors.h"
#include "errors/race.h"

/* "table_lock", "critical(io)", or else "the lock at 0x4A8F040". */
Phrase held_lock_name(const RaceSide *side, uint32_t index);
/* Says nothing if neither side holds one. */
void held_locks_describe(Report *report, const Race *race);
void held_locks_xml(XArray *xml, const RaceSide *side);

#endif
