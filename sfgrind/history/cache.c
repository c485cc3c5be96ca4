/* The cache of the running strand's accesses.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "history/cache.h"
#include "history/access_sets.h"
#include "history/check.h"
#include "history/record.h"
#include "history/scatter.h"

#include <emmintrin.h>

enum { ENTRIES = 1 << 12, FILLED_SLOTS = 1 << 14 };
#define CONTESTED (1ULL << (CACHE_KEY_SHIFT - 1))

typedef struct {
   Mask hazards;
   Place place;
   Range unchecked;
   CacheSlot *slot; /* the last to lead here */
   SiteId site;
   uint16_t next; /* on the same line */
   bool is_write;
} Entry;

CacheSlot cache_slots[CACHE_LINE_SLOTS + (2 << CACHE_SITE_BITS)];

/* Entry 0 is none. Marks are all zero while their entry is unused. */
static Entry entries[ENTRIES];
static _Alignas(64) uint8_t marks[ENTRIES][LINE_BYTES];
static uint8_t discarded_marks[LINE_BYTES + CACHE_WIDEST_ACCESS];
static CacheSlot *filled_slots[FILLED_SLOTS];
static unsigned entry_count, filled_count;

static uint64_t take_64_marks(__m128i *at)
{
   uint64_t bits = 0;
#pragma GCC unroll 4
   for (int i = 0; i < 4; i++) {
      bits |= (uint64_t)(unsigned)_mm_movemask_epi8(at[i]) << 16 * i;
      at[i] = _mm_setzero_si128();
   }
   return bits;
}

static Mask take_marks(unsigned index)
{
   __m128i *at = (__m128i *)marks[index];
   return (Mask){{{take_64_marks(at), take_64_marks(at + 4)},
                  {take_64_marks(at + 8), take_64_marks(at + 12)}}};
}

static void set_marks(unsigned index, Mask bytes)
{
   for (unsigned i = 0; i < MASK_WORDS; i++)
      for (uint64_t bits = bytes.word[i]; bits; bits &= bits - 1)
         marks[index][64 * i + __builtin_ctzll(bits)] = UINT8_MAX;
}

static void fold(unsigned index, Range dead_stack)
{
   const Entry *entry = &entries[index];
   uintptr_t line = entry->place.address;
   Mask bytes = take_marks(index);
   if (line < dead_stack.end && line + LINE_BYTES > dead_stack.start)
      bytes = mask_without(bytes, mask_of(line, dead_stack));
   if (entry->unchecked.end)
      bytes = mask_without(bytes, mask_of(line, entry->unchecked));
   if (!mask_any(bytes))
      return;
   if (!entry->is_write && model.task->run->chunk)
      scatter_observe(entry->site, bytes);
   record_access(entry->place, bytes, entry->site, entry->is_write);
}

static void empty_slots(void)
{
   for (unsigned i = 0; i < filled_count; i++)
      filled_slots[i]->tag = 0;
   filled_count = 0;
}

void cache_flush(void)
{
   empty_slots();
   if (!entry_count)
      return;
   history_stats.flushes++;
   history_stats.folds += entry_count;
   Range dead_stack = hook_dead_stack();
   for (unsigned i = 1; i <= entry_count; i++) {
      entries[i].place.page->cached[place_index(entries[i].place)] = 0;
      fold(i, dead_stack);
   }
   entry_count = 0;
}

void hook_strand_ending(void)
{
   cache_flush();
}

static unsigned first_entry(Place place)
{
   return place.page->cached[place_index(place)];
}

void cache_settle(Place place)
{
   Range dead_stack = hook_dead_stack();
   for (unsigned i = first_entry(place); i; i = entries[i].next)
      fold(i, dead_stack);
}

void cache_distrust(Place place, Mask bytes)
{
   for (unsigned i = first_entry(place); i; i = entries[i].next) {
      entries[i].hazards = mask_or(entries[i].hazards, bytes);
      entries[i].slot->tag = 0;
   }
}

static void clear_marks(Place place, Range range)
{
   enum { STEP = sizeof(__m128i) };
   /* Zeros between ones: a load from it keeps the bytes before, or after, any offset. */
   static const uint8_t keep[3 * STEP] = {[0 ... STEP - 1] = UINT8_MAX,
                                          [(2 * STEP)...(3 * STEP - 1)] = UINT8_MAX};
   size_t start = range.start > place.address ? range.start - place.address : 0;
   size_t end = SF_MIN(range.end - place.address, LINE_BYTES);
   for (size_t at = start - start % STEP; at < end; at += STEP) {
      __m128i before =
         _mm_loadu_si128((const __m128i *)&keep[STEP - (start > at ? start - at : 0)]);
      __m128i after = _mm_loadu_si128((const __m128i *)&keep[2UL * STEP - SF_MIN(end - at, STEP)]);
      for (unsigned i = first_entry(place); i; i = entries[i].next)
         *(__m128i *)&marks[i][at] &= before | after;
   }
}

void cache_forget(Place place, Range range)
{
   if (!first_entry(place))
      return;
   if (!access_sets_in_use() || !access_sets_hold(place.address)) {
      clear_marks(place, range);
      return;
   }
   /* In an access set, these accesses have not been checked yet. */
   Mask bytes = mask_of(place.address, range);
   for (unsigned i = first_entry(place); i; i = entries[i].next) {
      Mask marked = take_marks(i);
      set_marks(i, mask_and(marked, bytes));
      fold(i, (Range){0});
      set_marks(i, mask_without(marked, bytes));
   }
}

static void fill_slot(CacheSlot *slot, uint64_t tag, uintptr_t bias)
{
   if (SF_UNLIKELY(filled_count == FILLED_SLOTS))
      empty_slots();
   filled_slots[filled_count++] = slot;
   *slot = (CacheSlot){tag, bias};
}

static bool crosses_lines(uintptr_t address, size_t size)
{
   return address % LINE_BYTES + size > LINE_BYTES;
}

void cache_ignore_access(CacheSlot *slot, uintptr_t address)
{
   *slot = (CacheSlot){0, (uintptr_t)discarded_marks - line_of(address)};
}

void cache_ignore_line(CacheSlot *slot, uint64_t tag, uintptr_t address, size_t size)
{
   if (crosses_lines(address, size))
      cache_ignore_access(slot, address);
   else
      fill_slot(slot, tag, (uintptr_t)discarded_marks - line_of(address));
}

bool cache_lets_pass(const CacheSlot *slot, uint64_t tag, uintptr_t address, size_t size)
{
   if (slot->tag != (tag ^ CONTESTED))
      return false;
   size_t index = (address + slot->bias - (uintptr_t)marks) / LINE_BYTES;
   return !mask_touches(&entries[index].hazards, address % LINE_BYTES, size);
}

static unsigned entry_for(Place place, CacheSlot *slot, const Access *access)
{
   for (unsigned i = first_entry(place); i; i = entries[i].next)
      if (entries[i].site == access->site)
         return i;
   if (SF_UNLIKELY(entry_count == ENTRIES - 1))
      cache_flush();
   if (access->is_write)
      scatter_close_line(place);
   /* Most programs will go on to the next line. */
   __builtin_prefetch(place.page->line[(place_index(place) + 1) % PAGE_LINES]);
   unsigned index = ++entry_count;
   Entry *entry = &entries[index];
   entry->place = place;
   entry->unchecked = access->unchecked;
   entry->slot = slot;
   entry->site = access->site;
   entry->next = first_entry(place);
   entry->is_write = access->is_write;
   entry->hazards = check_hazards(place, access->is_write);
   if (access->unchecked.end)
      entry->hazards = mask_without(entry->hazards, mask_of(place.address, access->unchecked));
   place.page->cached[place_index(place)] = index;
   return index;
}

/* Returns the entry to mark, or 0 if the access has been dealt with otherwise. */
static unsigned check_hazard(Place place, CacheSlot *slot, const Access *access, Range range)
{
   Mask bytes = mask_of(place.address, range);
   cache_settle(place);
   Mask recordable = check_access(place, bytes, access);
   if (!masks_equal(recordable, bytes)) {
      if (mask_any(recordable))
         record_access(place, recordable, access->site, access->is_write);
      return 0;
   }
   /* The same bytes would give the same answer for the rest of the strand. */
   unsigned index = entry_for(place, slot, access);
   entries[index].hazards = mask_without(entries[index].hazards, bytes);
   return index;
}

static inline unsigned check_within_line(CacheSlot *slot, const Access *access, Range range)
{
   Place place = place_of(range.start);
   if (!access->is_write && place_is_read_only(place))
      return 0;
   unsigned index = entry_for(place, slot, access);
   if (mask_touches(&entries[index].hazards, range.start % LINE_BYTES, range.end - range.start))
      return check_hazard(place, slot, access, range);
   return index;
}

static void access_across_lines(CacheSlot *slot, const Access *access)
{
   uintptr_t end = access->address + access->size, boundary = line_of(end);
   Range parts[] = {{access->address, boundary}, {boundary, end}};
   for (size_t i = 0; i < SF_COUNT(parts); i++) {
      unsigned index = check_within_line(slot, access, parts[i]);
      if (index)
         set_marks(index, mask_of(line_of(parts[i].start), parts[i]));
   }
   cache_ignore_access(slot, access->address);
}

void cache_access(CacheSlot *slot, uint64_t tag, const Access *access)
{
   history_stats.misses++;
   uintptr_t address = access->address;
   if (SF_UNLIKELY(crosses_lines(address, access->size))) {
      access_across_lines(slot, access);
      return;
   }
   unsigned index = check_within_line(slot, access, (Range){address, address + access->size});
   if (index) {
      entries[index].slot = slot;
      fill_slot(slot, mask_any(entries[index].hazards) ? tag ^ CONTESTED : tag,
                (uintptr_t)marks[index] - line_of(address));
   } else if (access->is_write) {
      cache_ignore_access(slot, address);
   } else {
      cache_ignore_line(slot, tag, address, access->size);
   }
}
