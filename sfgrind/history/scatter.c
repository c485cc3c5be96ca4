/* Sheets of scattered reads.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "history/scatter.h"
#include "history/record.h"

enum {
   OBSERVED_SITES = 1 << 10,
   SPARSE_ENTRIES_IN_A_ROW = 64,
   MOST_BYTES_IF_SPARSE = 32,
   MOST_FRESH_READS = 1 << 16,
   MOST_SHEETS = 1 << 13,
   PAGE_WORDS = PAGE_LINES * MASK_WORDS
};

_Static_assert((int)PAGE_LINES == (int)LINE_BYTES, "a Mask also serves as a set of a page's lines");

/* Bits that the latest chunk was the first to set. They are its own, and must not race with it. */
typedef struct {
   uint64_t *word, bits;
} FreshRead;

typedef struct Twins {
   struct Twins *next;
   StrandId first, latest;
   uint32_t fresh_count, fresh_capacity;
   FreshRead *fresh;
} Twins;

struct Sheet {
   Sheet *next_on_page, *next;
   Page *page;
   Twins *twins;
   SiteId site;
   uint64_t word[PAGE_WORDS];
};

static struct {
   SiteId site;
   uint32_t sparse_entries;
} observed[OBSERVED_SITES];

static Twins *all_twins, *running_twins;
static uint64_t running_twins_era;
static Sheet *all_sheets;
static uint32_t sheet_count;

static unsigned count_bytes(Mask bytes)
{
   unsigned count = 0;
   for (unsigned i = 0; i < MASK_WORDS && count <= MOST_BYTES_IF_SPARSE; i++)
      count += bytes.word[i] == UINT64_MAX ? 64 : __builtin_popcountll(bytes.word[i]);
   return count;
}

void scatter_observe(SiteId site, Mask bytes)
{
   unsigned index = site % OBSERVED_SITES;
   if (observed[index].site != site || count_bytes(bytes) > MOST_BYTES_IF_SPARSE)
      observed[index].sparse_entries = 0;
   observed[index].site = site;
   observed[index].sparse_entries++;
}

/* A chunk's strand also ends when its thread is interrupted, and is then the same to us. */
static Twins *find_running_twins(void)
{
   enum { RECENT_TWINS = 256 };
   StrandId running = strand_running();
   Twins *twins = all_twins;
   for (int looked = 0; twins && !strands_are_twins(strand_at(twins->first), strand_at(running));
        looked++)
      twins = looked < RECENT_TWINS ? twins->next : NULL;
   if (!twins) {
      twins = port_alloc(MEMORY_HISTORY, sizeof *twins);
      *twins =
         (Twins){.next = all_twins, .first = strand_hold(running), .latest = strand_hold(running)};
      all_twins = twins;
   } else if (strand_at(twins->latest)->chunk != strand_at(running)->chunk) {
      strand_release(twins->latest);
      twins->latest = strand_hold(running);
      twins->fresh_count = 0;
   }
   running_twins_era = strands.era;
   return running_twins = twins;
}

static Sheet *find_sheet(Page *page, Twins *twins, SiteId site)
{
   Sheet **link = &page->sheets;
   while (*link && ((*link)->twins != twins || (*link)->site != site))
      link = &(*link)->next_on_page;
   Sheet *sheet = *link;
   if (sheet) {
      *link = sheet->next_on_page;
   } else {
      sheet = port_alloc(MEMORY_HISTORY, sizeof *sheet);
      sheet->page = page;
      sheet->twins = twins;
      sheet->site = site;
      sheet->next = all_sheets;
      all_sheets = sheet;
      sheet_count++;
   }
   sheet->next_on_page = page->sheets;
   return page->sheets = sheet;
}

static bool make_room_for_fresh_read(Twins *twins)
{
   if (twins->fresh_capacity == MOST_FRESH_READS)
      return false;
   twins->fresh_capacity = twins->fresh_count ? 2 * twins->fresh_count : 64;
   twins->fresh = port_resize(MEMORY_HISTORY, twins->fresh, twins->fresh_count * sizeof(FreshRead),
                              twins->fresh_capacity * sizeof(FreshRead));
   return true;
}

static inline bool is_closed(Place place)
{
   const Page *page = place.page;
   const Mask *closed = page->closed_in == line_generation ? &page->closed : &page->closed_for_good;
   return closed->word[place_index(place) / 64] >> place_index(place) % 64 & 1;
}

bool scatter_read(SiteId site, uintptr_t address, size_t size)
{
   if (observed[site % OBSERVED_SITES].sparse_entries < SPARSE_ENTRIES_IN_A_ROW
       || observed[site % OBSERVED_SITES].site != site || address % 64 + size > 64
       || !model.task->run->chunk || sheet_count == MOST_SHEETS)
      return false;
   Place place = place_of(address);
   if (is_closed(place))
      return false;
   Twins *twins = running_twins_era == strands.era ? running_twins : find_running_twins();
   if (twins->fresh_count == twins->fresh_capacity && !make_room_for_fresh_read(twins))
      return false;
   Sheet *sheet = place.page->sheets;
   if (SF_UNLIKELY(!sheet || sheet->twins != twins || sheet->site != site))
      sheet = find_sheet(place.page, twins, site);
   uint64_t *word = &sheet->word[address / 64 % PAGE_WORDS];
   uint64_t bits = ((1ULL << size) - 1) << address % 64 & ~*word;
   *word |= bits;
   /* Without a branch, which could not be predicted. */
   twins->fresh[twins->fresh_count] = (FreshRead){word, bits};
   twins->fresh_count += bits != 0;
   return true;
}

static void add_read(Place place, Mask bytes, StrandId strand, SiteId site, bool blurred)
{
   if (mask_any(bytes))
      line_add(place, &(Record){.bytes = bytes,
                                .who = strand_hold(strand),
                                .site = site,
                                .kind = RECORD_READ,
                                .blurred = blurred});
}

void scatter_spill(Place place)
{
   for (Sheet *sheet = place.page->sheets; sheet; sheet = sheet->next_on_page) {
      uint64_t *first_word = &sheet->word[(size_t)place_index(place) * MASK_WORDS];
      Mask bytes = *(Mask *)first_word, latest = MASK_NONE;
      if (!mask_any(bytes))
         continue;
      *(Mask *)first_word = MASK_NONE;
      const Twins *twins = sheet->twins;
      for (const FreshRead *fresh = twins->fresh; fresh < twins->fresh + twins->fresh_count;
           fresh++)
         if ((uintptr_t)fresh->word - (uintptr_t)first_word < sizeof(Mask))
            latest.word[fresh->word - first_word] |= fresh->bits;
      add_read(place, mask_without(bytes, latest), twins->first, sheet->site, true);
      add_read(place, mask_and(bytes, latest), twins->latest, sheet->site, false);
   }
}

void scatter_close_line_for_good(Place place)
{
   scatter_close_line(place);
   place.page->closed_for_good.word[place_index(place) / 64] |= 1ULL << place_index(place) % 64;
}

void scatter_spill_range(Range range)
{
   for (uintptr_t at = line_of(range.start);
        all_sheets && at < range.end && at >= line_of(range.start);) {
      Page *page = page_find(at);
      if (page && page->sheets)
         scatter_spill((Place){at, page});
      at = (at | (page && page->sheets ? LINE_BYTES - 1 : (1U << PAGE_BITS) - 1)) + 1;
   }
}

void scatter_drop_all(void)
{
   if (!all_twins)
      return;
   for (Sheet *next; all_sheets; all_sheets = next) {
      next = all_sheets->next;
      all_sheets->page->sheets = NULL;
      port_free(MEMORY_HISTORY, all_sheets, sizeof(Sheet));
   }
   for (Twins *next; all_twins; all_twins = next) {
      next = all_twins->next;
      strand_release(all_twins->first);
      strand_release(all_twins->latest);
      port_free(MEMORY_HISTORY, all_twins->fresh, all_twins->fresh_capacity * sizeof(FreshRead));
      port_free(MEMORY_HISTORY, all_twins, sizeof(Twins));
   }
   sheet_count = 0;
   running_twins_era = 0;
}
