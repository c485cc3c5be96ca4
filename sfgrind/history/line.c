/* Storage for lines. Memory that no parallel code has touched costs nothing here.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "history/line.h"
#include "history/atomic.h"
#include "history/crowd.h"
#include "history/scatter.h"

enum { POOLED_CAPACITIES = 9, FEWEST_STRANDS_TO_SWEEP_FOR = 1 << 16 };

Page *direct_pages[DIRECT_PAGES];
uint32_t line_generation;
HistoryStats history_stats;

static PortMap far_pages;
static Page *all_pages;
static size_t page_count;
static PortPool pools[POOLED_CAPACITIES];

Page *page_find(uintptr_t address)
{
   uintptr_t index = address >> PAGE_BITS;
   return index < DIRECT_PAGES ? direct_pages[index] : port_map_find(&far_pages, index);
}

Page *page_create(uintptr_t address)
{
   Page *page = page_find(address);
   if (page)
      return page;
   page = port_alloc(MEMORY_HISTORY, sizeof *page);
   page->next = all_pages;
   all_pages = page;
   page_count++;
   if (address >> PAGE_BITS < DIRECT_PAGES)
      direct_pages[address >> PAGE_BITS] = page;
   else
      port_map_add(&far_pages, address >> PAGE_BITS, page);
   return page;
}

void places_visit(Range range, void (*visit)(Place, Mask, const void *), const void *context)
{
   for (uintptr_t at = line_of(range.start); at < range.end;) {
      Page *page = page_find(at);
      uintptr_t page_end = (at | ((1U << PAGE_BITS) - 1)) + 1;
      for (; page && at < page_end && at < range.end; at += LINE_BYTES) {
         Place place = {at, page};
         if (page->line[place_index(place)] || page->cached[place_index(place)])
            visit(place, mask_of(at, range), context);
      }
      if (!page_end)
         return;
      at = page_end;
   }
}

bool place_probe_read_only(Place place)
{
   unsigned bit = 1U << (place.address % (1U << PAGE_BITS) >> PROTECTION_BITS);
   bool read_only = hook_is_read_only(place.address);
   place.page->protection_known |= bit;
   place.page->read_only = (place.page->read_only & ~bit) | (read_only ? bit : 0);
   return read_only;
}

void history_protection_changed(Range range)
{
   for (uintptr_t index = range.start >> PAGE_BITS; index <= range.end >> PAGE_BITS; index++) {
      Page *page = page_find(index << PAGE_BITS);
      if (page)
         page->protection_known = 0;
   }
}

static size_t line_size(uint32_t capacity)
{
   return sizeof(Line) + capacity * sizeof(Record);
}

static void free_line(Line *line)
{
   history_stats.lines--;
   if (line->capacity < POOLED_CAPACITIES)
      port_give(&pools[line->capacity], line);
   else
      port_free(MEMORY_HISTORY, line, line_size(line->capacity));
}

void line_grow(Place place)
{
   Line **link = &place.page->line[place_index(place)], *old = *link, *line;
   uint32_t capacity = !old ? 1 : old->capacity < 4 ? old->capacity + 1 : old->capacity * 5 / 4;
   if (capacity < POOLED_CAPACITIES) {
      pools[capacity].use = MEMORY_HISTORY;
      pools[capacity].size = line_size(capacity);
      line = port_take(&pools[capacity]);
   } else {
      line = port_resize(MEMORY_HISTORY, NULL, 0, line_size(capacity));
   }
   history_stats.lines++;
   *line = old ? *old : (Line){.generation = line_generation};
   line->capacity = capacity;
   for (uint32_t i = 0; i < line->count; i++)
      line->record[i] = old->record[i];
   if (old)
      free_line(old);
   *link = line;
}

void line_add(Place place, const Record *record)
{
   if (!record_is_access(record))
      scatter_close_line_for_good(place);
   Line *line = line_at(place);
   if (!line || line->count == line->capacity) {
      line_grow(place);
      line = line_at(place);
   }
   uint32_t index = line->count++;
   if (record->kind != RECORD_READ) {
      for (; index > line->first_read; index--)
         line->record[index] = line->record[index - 1];
      line->first_read++;
   }
   line->record[index] = *record;
}

static void release_record(const Record *record)
{
   if (record->crowded)
      crowd_destroy(record->who);
   else if (record_is_access(record))
      strand_release(record->who);
   else if (record_is_atomic(record))
      atomic_edge_destroy(record->who);
}

void line_sweep(Line *line)
{
   uint32_t kept = 0, first_read = 0;
   for (uint32_t i = 0; i < line->count; i++) {
      const Record *record = &line->record[i];
      if (!mask_any(record->bytes)) {
         release_record(record);
         continue;
      }
      first_read += record->kind != RECORD_READ;
      line->record[kept++] = *record;
   }
   line->count = kept;
   line->first_read = first_read;
}

void line_drop_stale(Line *line)
{
   uint32_t kept = 0;
   for (uint32_t i = 0; i < line->count; i++) {
      if (record_is_access(&line->record[i]))
         release_record(&line->record[i]);
      else
         line->record[kept++] = line->record[i];
   }
   line->count = line->first_read = kept;
   line->generation = line_generation;
}

static void free_if_empty(Line **link)
{
   if (!(*link)->count) {
      free_line(*link);
      *link = NULL;
   }
}

void line_erase(Place place, Mask bytes)
{
   Line *line = line_at(place);
   if (!line)
      return;
   bool emptied = false;
   for (uint32_t i = 0; i < line->count; i++) {
      line->record[i].bytes = mask_without(line->record[i].bytes, bytes);
      emptied |= !mask_any(line->record[i].bytes);
   }
   if (emptied)
      line_sweep(line);
   free_if_empty(&place.page->line[place_index(place)]);
}

/* Stale records keep their tasks alive, so they are also swept up once there are enough tasks to
 * pay for the walk, and before the generation number could come round again. */
void hook_all_joined(void)
{
   line_generation++;
   scatter_drop_all();
   size_t strands_to_sweep_for = FEWEST_STRANDS_TO_SWEEP_FOR + page_count * PAGE_LINES / 16;
   if (strands.pool.live < strands_to_sweep_for && line_generation % (1U << 30))
      return;
   for (Page *page = all_pages; page; page = page->next)
      for (int i = 0; i < PAGE_LINES; i++)
         if (page->line[i]) {
            line_drop_stale(page->line[i]);
            free_if_empty(&page->line[i]);
         }
}
