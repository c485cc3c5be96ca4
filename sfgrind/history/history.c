/* Operations on ranges of any size.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "history/history.h"
#include "history/access_sets.h"
#include "history/cache.h"
#include "history/check.h"
#include "history/crowd.h"
#include "history/record.h"
#include "history/scatter.h"

enum { DENSE_START = 1 << 20 };

static void access_line(Place place, Mask bytes, const void *context)
{
   const Access *access = context;
   bytes = mask_without(bytes, mask_of(place.address, access->unchecked));
   if (access->is_write)
      scatter_close_line(place);
   cache_settle(place);
   if (masks_overlap(check_hazards(place, access->is_write), bytes))
      bytes = check_access(place, bytes, access);
   if (mask_any(bytes))
      record_access(place, bytes, access->site, access->is_write);
}

static void access_every_line(const Access *access, Range range)
{
   for (uintptr_t line = line_of(range.start); line < range.end; line += LINE_BYTES) {
      Place place = place_of(line);
      if (access->is_write || !place_is_read_only(place))
         access_line(place, mask_of(line, range), access);
   }
}

void history_access(const Access *access)
{
   access_every_line(access, (Range){access->address, access->address + access->size});
}

void history_access_sparsely(const Access *access)
{
   scatter_spill_range((Range){access->address, access->address + access->size});
   uintptr_t split = access->address + SF_MIN(access->size, DENSE_START);
   access_every_line(access, (Range){access->address, split});
   Range rest = {split, access->address + access->size};
   if (access->size > DENSE_START)
      places_visit(rest, access_line, access);
   for (uintptr_t line = line_of(split); access_sets_in_use() && line < rest.end;
        line += LINE_BYTES)
      if (access_sets_hold(line))
         access_line(place_of(line), mask_of(line, rest), access);
}

static void forget_line(Place place, Mask bytes, const void *context)
{
   cache_forget(place, *(const Range *)context);
   line_erase(place, bytes);
}

void history_forget(Range range)
{
   scatter_spill_range(range);
   places_visit(range, forget_line, &range);
   if (access_sets_in_use())
      access_sets_retire(range);
}

void history_mark_benign(Range range)
{
   cache_flush();
   access_sets_retire(range);
   for (uintptr_t line = line_of(range.start); line < range.end; line += LINE_BYTES)
      place_mark_benign(place_of(line), mask_of(line, range));
}

void history_describe(uintptr_t address, HistoryVisitor *visit, void *context)
{
   cache_flush();
   scatter_spill_range((Range){address, address + 1});
   Place place = {line_of(address), page_find(address)};
   const Line *line = place.page ? line_at(place) : NULL;
   for (uint32_t i = 0; line && i < line->count; i++) {
      const Record *record = &line->record[i];
      if (!record_is_access(record) || !mask_touches(&record->bytes, address % LINE_BYTES, 1))
         continue;
      const StrandId *member;
      for (uint32_t count = record_strands(record, &member), m = 0; m < count; m++)
         visit(member[m], record->site, record->kind == RECORD_WRITE, context);
   }
}
