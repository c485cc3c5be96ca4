/* Comparing an access of the running strand with a line's records.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_HISTORY_CHECK_H
#define SFGRIND_HISTORY_CHECK_H

#include "history/line.h"

/* For two that ran on the running thread. */
Mask mask_without_thread_bound(const Strand *earlier, const Task *later, uintptr_t line,
                               Mask bytes);
/* Those of `bytes` on which the strand is unordered with the running one. Locks aside. */
Mask strand_unordered_bytes(Strand *earlier, Place place, Mask bytes);

/* The bytes on which an access needs check_access: it might race, or take or make an edge. */
Mask check_hazards(Place place, bool is_write);

/* Follows the edges that the access implies, which may end the running strand, and reports its
 * races. The line's cached accesses must have been recorded. Returns the bytes to record. */
Mask check_access(Place place, Mask bytes, const Access *access);
/* Reports alone. */
void check_races(Place place, Mask bytes, const Access *access);

#endif
