/* Access sets. A set has a part for each line that it touches. One hash table finds all parts, and
 * keeps those of deeper levels first, so that a search need not look at outer levels.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "history/access_sets.h"
#include "history/mask.h"
#include "model/admission.h"
#include "model/locks/lock.h"
#include "order/access_set.h"
#include "verdict/conflict.h"

enum { FIRST_BUCKET_BITS = 10 };

typedef struct Item {
   Mask bytes;
   struct Item *next;
   StrandId strand;
   uint32_t site : SITE_BITS, kind : 2;
} Item;

typedef struct Part {
   uintptr_t line;
   AccessSet *set;
   struct Part *next_in_bucket, *next_in_set, **link_in_set;
   Item *items;
} Part;

struct AccessSet {
   Part *parts;
   size_t count;
   uint32_t level;
   bool is_pending;
};

static PortPool items = PORT_POOL(MEMORY_HISTORY, sizeof(Item));
static PortPool parts = PORT_POOL(MEMORY_HISTORY, sizeof(Part));
static PortPool sets = PORT_POOL(MEMORY_HISTORY, sizeof(AccessSet));
static AccessSet *current;
static Part **buckets;
static unsigned bucket_bits;
static size_t part_count;

static size_t bucket_count(void)
{
   return buckets ? (size_t)1 << bucket_bits : 0;
}

static Part **bucket_of(uintptr_t line)
{
   return &buckets[(line >> LINE_BITS) * 0x9E3779B97F4A7C15U >> (64 - bucket_bits)];
}

/* Each bucket splits in two, which keep its order. */
static void grow_table(void)
{
   Part **old = buckets;
   size_t old_count = bucket_count();
   bucket_bits = old ? bucket_bits + 1 : FIRST_BUCKET_BITS;
   buckets = port_alloc(MEMORY_HISTORY, sizeof(Part *) << bucket_bits);
   for (size_t i = 0; i < old_count; i++) {
      Part **tails[] = {&buckets[2 * i], &buckets[2 * i + 1]};
      for (Part *part = old[i]; part; part = part->next_in_bucket) {
         Part ***tail = &tails[bucket_of(part->line) - &buckets[2 * i]];
         **tail = part;
         *tail = &part->next_in_bucket;
      }
      *tails[0] = *tails[1] = NULL;
   }
   port_free(MEMORY_HISTORY, old, old_count * sizeof(Part *));
}

static void enter_bucket(Part *part)
{
   part->next_in_bucket = *bucket_of(part->line);
   *bucket_of(part->line) = part;
}

static void leave_bucket(const Part *part)
{
   Part **link = bucket_of(part->line);
   while (*link != part)
      link = &(*link)->next_in_bucket;
   *link = part->next_in_bucket;
}

static void enter_set(Part *part, AccessSet *set)
{
   part->set = set;
   part->link_in_set = &set->parts;
   part->next_in_set = set->parts;
   if (set->parts)
      set->parts->link_in_set = &part->next_in_set;
   set->parts = part;
   set->count++;
}

static void leave_set(const Part *part)
{
   SF_ASSERT(part->set->count && *part->link_in_set == part);
   *part->link_in_set = part->next_in_set;
   if (part->next_in_set)
      part->next_in_set->link_in_set = part->link_in_set;
   part->set->count--;
}

static Part *find_part(const AccessSet *set, uintptr_t line)
{
   for (Part *part = *bucket_of(line); part && part->set->level >= set->level;
        part = part->next_in_bucket)
      if (part->set == set && part->line == line)
         return part;
   return NULL;
}

/* Frees the part if nothing is left of it. */
static void erase(Part *part, Mask bytes)
{
   for (Item **link = &part->items, *item; (item = *link);) {
      item->bytes = mask_without(item->bytes, bytes);
      if (mask_any(item->bytes)) {
         link = &item->next;
      } else {
         *link = item->next;
         strand_release(item->strand);
         port_give(&items, item);
      }
   }
   if (part->items)
      return;
   leave_bucket(part);
   leave_set(part);
   port_give(&parts, part);
   part_count--;
}

/* All of a set is joined together, so one access can stand for another from the same site. */
static void add_item(Part *part, Item added)
{
   for (Item *item = part->items; item && mask_any(added.bytes); item = item->next) {
      if (item->site != added.site || item->kind != added.kind)
         continue;
      if (item->strand == added.strand)
         item->bytes = mask_or(item->bytes, added.bytes);
      if (lockset_within(strand_at(item->strand)->locks, strand_at(added.strand)->locks))
         added.bytes = mask_without(added.bytes, item->bytes);
   }
   if (!mask_any(added.bytes))
      return;
   strand_hold(added.strand);
   added.next = part->items;
   part->items = port_take(&items);
   *part->items = added;
}

void access_sets_add(uintptr_t granule, Entry access)
{
   uintptr_t line = line_of(granule);
   Mask bytes = MASK_NONE;
   bytes.granule[granule % LINE_BYTES / GRANULE] = access.bytes;
   if (part_count >= bucket_count())
      grow_table();
   if (!current) {
      current = port_take(&sets);
      *current = (AccessSet){.level = UINT32_MAX};
   }
   Part *part = find_part(current, line);
   if (!part) {
      part = port_take(&parts);
      *part = (Part){.line = line};
      enter_bucket(part);
      enter_set(part, current);
      part_count++;
   }
   add_item(part,
            (Item){.bytes = bytes, .strand = access.who, .site = access.site, .kind = access.kind});
}

AccessSet *access_set_take_current(uint32_t level)
{
   AccessSet *set = current;
   current = NULL;
   access_set_move(set, level);
   return set;
}

void access_set_move(AccessSet *set, uint32_t level)
{
   if (!set)
      return;
   for (Part *part = set->parts; part && level > set->level; part = part->next_in_set) {
      leave_bucket(part);
      enter_bucket(part);
   }
   set->level = level;
}

void access_set_mark_pending(AccessSet *set, bool is_pending)
{
   if (set)
      set->is_pending = is_pending;
}

static void report(uintptr_t line, Mask bytes, const Item *earlier, const Item *later)
{
   for (size_t i = 0; i < SF_COUNT(bytes.granule); i++) {
      Conflict conflict = {.granule = line + i * GRANULE,
                           .bytes = bytes.granule[i],
                           .earlier = earlier->strand,
                           .later = later->strand,
                           .earlier_site = earlier->site,
                           .site = later->site};
      Range ignored = {0};
      if (!conflict.bytes || !(conflict.bytes = verdict_unbound_bytes(&conflict, &ignored)))
         continue;
      /* It is too late to follow the store, so what that guards may seem to race. */
      if (verdict_on_conflict(&conflict, &ignored) == RULING_ATOMIC)
         admission_leave_out(CONSTRUCT_HANDOVER);
   }
}

static void intersect_parts(const Part *first, const Part *second, Mask within)
{
   for (const Item *a = first->items; a; a = a->next)
      for (const Item *b = second->items; b; b = b->next) {
         Mask bytes = mask_and(mask_and(a->bytes, b->bytes), within);
         const Strand *of_a = strand_at(a->strand), *of_b = strand_at(b->strand);
         if (!kinds_conflict(a->kind, b->kind) || !mask_any(bytes)
             || locksets_exclude(of_a->locks, of_b->locks))
            continue;
         bool a_is_earlier = of_a->number < of_b->number;
         report(first->line, bytes, a_is_earlier ? a : b, a_is_earlier ? b : a);
      }
}

void access_sets_intersect(AccessSet *a, AccessSet *b)
{
   if (!a || !b)
      return;
   const AccessSet *smaller = a->count < b->count ? a : b, *larger = smaller == a ? b : a;
   for (const Part *part = smaller->parts; part; part = part->next_in_set) {
      const Part *other = find_part(larger, part->line);
      if (other)
         intersect_parts(part, other, mask_below(LINE_BYTES));
   }
}

AccessSet *access_sets_unite(AccessSet *a, AccessSet *b)
{
   if (!a || !b)
      return a ? a : b;
   AccessSet *smaller = a->count < b->count ? a : b, *larger = smaller == a ? b : a;
   for (Part *part = smaller->parts, *next; part; part = next) {
      next = part->next_in_set;
      Part *host = find_part(larger, part->line);
      for (const Item *item = part->items; host && item; item = item->next)
         add_item(host, *item);
      if (!host) {
         leave_set(part);
         enter_set(part, larger);
      }
   }
   access_set_free(smaller);
   return larger;
}

void access_set_free(AccessSet *set)
{
   if (!set)
      return;
   while (set->parts)
      erase(set->parts, mask_below(LINE_BYTES));
   port_give(&sets, set);
}

bool access_sets_hold(uintptr_t address)
{
   uintptr_t line = line_of(address);
   const Part *part = buckets ? *bucket_of(line) : NULL;
   while (part && part->line != line)
      part = part->next_in_bucket;
   return part != NULL;
}

/* A pending set has yet to be compared with those on deeper levels, which lie before it in the
 * bucket. */
static void check_bucket(const Part *first, Range range)
{
   for (const Part *part = first; part; part = part->next_in_bucket) {
      Mask bytes = part->set->is_pending ? mask_of(part->line, range) : MASK_NONE;
      for (const Part *deeper = first; mask_any(bytes) && deeper->set->level > part->set->level;
           deeper = deeper->next_in_bucket)
         if (deeper->line == part->line)
            intersect_parts(part, deeper, bytes);
   }
}

static void erase_from_bucket(Part *first, Range range)
{
   for (Part *part = first, *next; part; part = next) {
      next = part->next_in_bucket;
      Mask bytes = mask_of(part->line, range);
      if (mask_any(bytes))
         erase(part, bytes);
   }
}

/* Visits the buckets of the range's lines, or every bucket if that is fewer. */
void access_sets_retire(Range range)
{
   if (!part_count || range.start >= range.end)
      return;
   size_t lines = (range.end - 1 - line_of(range.start)) / LINE_BYTES + 1;
   for (size_t i = 0; i < SF_MIN(lines, bucket_count()); i++) {
      Part *first = lines < bucket_count() ? *bucket_of(range.start + i * LINE_BYTES) : buckets[i];
      check_bucket(first, range);
      erase_from_bucket(first, range);
   }
}

void access_sets_retire_all(void)
{
   if (!access_sets_in_use())
      return;
   strand_end();
   access_sets_retire(RANGE_ALL);
}

void access_sets_discard(void)
{
   for (size_t i = 0; i < bucket_count(); i++)
      erase_from_bucket(buckets[i], RANGE_ALL);
}
