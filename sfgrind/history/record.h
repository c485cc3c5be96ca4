/* Adding to a line's records, and dropping those that the addition makes redundant.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_HISTORY_RECORD_H
#define SFGRIND_HISTORY_RECORD_H

#include "history/line.h"
#include "model/worksharing.h"

/* Chunks of one loop that one implicit task ran between two edges are twins: they look the same
 * to every other thread, and to any later chunk. */
static inline bool strands_are_twins(const Strand *a, const Strand *b)
{
   return a->chunk && b->chunk && a->step == b->step && a->locks == b->locks && a->task == b->task
          && a->chunk->construct == b->chunk->construct;
}

void record_access(Place place, Mask bytes, SiteId site, bool is_write);
/* No access record overlaps a benign one. */
void place_mark_benign(Place place, Mask bytes);

#endif
