/* Scattered reads by loop chunks, as in a sparse product, which would miss the cache every time.
 *
 * Twin chunks (see record.h) that read a line which no one has written since all tasks were last
 * joined cannot race there yet. So such a read only sets bits in a sheet: one bit a byte, for one
 * site, page and run of twins. Before a line is written, its bits are spilled into ordinary
 * records.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_HISTORY_SCATTER_H
#define SFGRIND_HISTORY_SCATTER_H

#include "history/line.h"

/* Learns from a cache entry's bytes whether the site's reads are scattered. */
void scatter_observe(SiteId site, Mask bytes);
/* True if the read has been dealt with. It lies within one line. */
bool scatter_read(SiteId site, uintptr_t address, size_t size);

void scatter_spill(Place place);
/* To be called before anything but a read looks at a line's records or adds to them. */
static inline void scatter_close_line(Place place)
{
   Page *page = place.page;
   if (SF_UNLIKELY(page->closed_in != line_generation)) {
      page->closed = page->closed_for_good;
      page->closed_in = line_generation;
   }
   page->closed.word[place_index(place) / 64] |= 1ULL << place_index(place) % 64;
   if (SF_UNLIKELY(page->sheets))
      scatter_spill(place);
}
/* For a line with records that outlast the joining of all tasks. */
void scatter_close_line_for_good(Place place);
void scatter_spill_range(Range range);
void scatter_drop_all(void);

#endif
