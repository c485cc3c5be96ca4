/* Adding to a line's records, and dropping those that the addition makes redundant.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_HISTORY_RECORD_H
#define SFGRIND_HISTORY_RECORD_H

#include "history/line.h"

void record_access(Place place, Mask bytes, SiteId site, bool is_write);
/* No access record overlaps a benign one. */
void place_mark_benign(Place place, Mask bytes);

#endif
