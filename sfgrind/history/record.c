/* An earlier access is redundant once a later one follows it, is at least as strong, and holds no
 * lock that it did not: whatever would race with the earlier then races with the later.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "history/record.h"
#include "history/access_sets.h"
#include "history/check.h"
#include "history/crowd.h"
#include "history/scatter.h"
#include "model/lock.h"
#include "model/worksharing.h"

/* Reads are many, so a new one looks at the latest few alone; the rest wait for compact_reads. */
enum { READS_SEARCHED = 12, READS_BEFORE_BLURRING = 4, FATES_COMPARED = 8 };

static bool locks_alike(const Strand *a, const Strand *b)
{
   return a->locks == b->locks
          || (lockset_within(a->locks, b->locks) && lockset_within(b->locks, a->locks));
}

/* Those of `bytes` on which the running strand follows all of the record's strands. */
static Mask superseded_bytes(const Record *record, Place place, Mask bytes, const Strand *running)
{
   if (running->locks && !lockset_within(running->locks, record_newest(record)->locks))
      return MASK_NONE;
   if (!record->crowded && strand_relation(strand_at(record->who)) == RELATION_BEFORE)
      return bytes;
   const StrandId *member;
   for (uint32_t i = record_strands(record, &member); i-- > 0 && mask_any(bytes);)
      bytes = mask_without(bytes, strand_unordered_bytes(strand_at(member[i]), place, bytes));
   return bytes;
}

/* Returns whether the record is left empty. */
static bool supersede(Record *record, Place place, Mask bytes, const Strand *running)
{
   Mask common = mask_and(record->bytes, bytes);
   if (!mask_any(common))
      return false;
   record->bytes = mask_without(record->bytes, superseded_bytes(record, place, common, running));
   return !mask_any(record->bytes);
}

/* Folds the reads of finished twin chunks into one record, at the cost of their chunks' names.
 * Returns whether `later` was emptied. */
static bool blur_twins(Record *earlier, Record *later, const Strand *running)
{
   const Strand *strand = strand_at(later->who);
   if (earlier->site != later->site || earlier->crowded || strand->chunk == running->chunk
       || !strands_are_twins(strand_at(earlier->who), strand)
       || strand_at(earlier->who)->chunk == running->chunk)
      return false;
   earlier->bytes = mask_or(earlier->bytes, later->bytes);
   earlier->blurred = true;
   later->bytes = MASK_NONE;
   return true;
}

/* Runs when a line is full, so its cost is spread over the reads that filled it. */
static void compact_reads(Line *line, const Strand *running)
{
   struct {
      uint64_t fate;
      Mask bytes;
   } seen[FATES_COMPARED] = {0};
   for (uint32_t i = line->first_read; i < line->count; i++) {
      Record *record = &line->record[i];
      const Strand *strand = record->crowded ? NULL : strand_at(record->who);
      uint64_t fate = strand && !strand->locks && !strand->chunk ? strand_sole_join(strand) : 0;
      if (fate) {
         unsigned slot = fate % FATES_COMPARED;
         Mask covered = seen[slot].fate == fate ? seen[slot].bytes : MASK_NONE;
         seen[slot].fate = fate;
         seen[slot].bytes = mask_or(covered, record->bytes);
         record->bytes = mask_without(record->bytes, covered);
      } else if (strand && strand->chunk) {
         for (uint32_t j = line->first_read; j < i && j < line->first_read + 4 * READS_SEARCHED;
              j++)
            if (mask_any(line->record[j].bytes) && blur_twins(&line->record[j], record, running))
               break;
      }
   }
   line_sweep(line);
}

static void add_record(Place place, Line *line, Record record, const Strand *running)
{
   if (line && line->count == line->capacity
       && line->count - line->first_read >= READS_BEFORE_BLURRING) {
      compact_reads(line, running);
      if (line->count > line->capacity * 4 / 5)
         line_grow(place);
   }
   strand_hold(record.who);
   line_add(place, &record);
}

static bool can_join(const Record *record, const Record *added, const Strand *running)
{
   return record->site == added->site && record->kind == added->kind && !record->blurred
          && masks_equal(record->bytes, added->bytes)
          && locks_alike(record_newest(record), running);
}

static void record_read(Place place, Line *line, Record added, const Strand *running)
{
   uint32_t oldest = SF_MAX(line->first_read + READS_SEARCHED, line->count) - READS_SEARCHED;
   Record *own = NULL, *crowd = NULL;
   bool emptied = false;
   for (uint32_t i = 0; i < line->first_read; i++) {
      const Record *record = &line->record[i];
      bool own_write = record->kind == RECORD_WRITE && !record->crowded && record->who == added.who;
      if (own_write || record->kind == RECORD_BENIGN)
         added.bytes = mask_without(added.bytes, record->bytes);
   }
   for (uint32_t i = line->count; i-- > oldest && mask_any(added.bytes);) {
      Record *record = &line->record[i];
      Strand *strand = record_newest(record);
      if (strand == running) {
         added.bytes = mask_without(added.bytes, record->bytes);
         own = record->site == added.site && !record->crowded ? record : own;
      } else if (strands_are_twins(strand, running) && strand->chunk != running->chunk
                 && strand_relation(strand) != RELATION_BEFORE) {
         added.bytes = mask_without(added.bytes, record->bytes);
      } else {
         emptied |= supersede(record, place, added.bytes, running);
         crowd = crowd ? crowd : can_join(record, &added, running) ? record : NULL;
      }
   }
   bool remains = mask_any(added.bytes);
   if (remains && own)
      own->bytes = mask_or(own->bytes, added.bytes);
   else if (remains && crowd)
      crowd_join(crowd);
   if (emptied)
      line_sweep(line);
   if (remains && !own && !crowd)
      add_record(place, line, added, running);
}

static void make_newest_write(Line *line, Record *record)
{
   Record moved = *record;
   for (; record < &line->record[line->first_read - 1]; record++)
      record[0] = record[1];
   *record = moved;
}

static void record_write(Place place, Line *line, Record added, const Strand *running)
{
   Record *host = NULL;
   bool emptied = false;
   for (uint32_t i = 0; i < line->first_read; i++)
      if (line->record[i].kind == RECORD_BENIGN)
         added.bytes = mask_without(added.bytes, line->record[i].bytes);
   if (!mask_any(added.bytes))
      return;
   for (uint32_t i = 0; i < line->count; i++) {
      Record *record = &line->record[i];
      if (!record_is_access(record))
         continue;
      if (record->who == added.who && !record->crowded && record->site == added.site
          && record->kind == RECORD_WRITE) {
         host = record;
         continue;
      }
      emptied |= supersede(record, place, added.bytes, running);
      host = !host && can_join(record, &added, running) ? record : host;
   }
   if (host && !host->crowded && host->who == added.who)
      host->bytes = mask_or(host->bytes, added.bytes);
   else if (host && record_newest(host) != running)
      crowd_join(host);
   if (host)
      make_newest_write(line, host);
   if (emptied)
      line_sweep(line);
   if (!host)
      add_record(place, line, added, running);
}

void record_access(Place place, Mask bytes, SiteId site, bool is_write)
{
   if (access_sets_in_use()) {
      access_sets_add(place, bytes, site, is_write);
      return;
   }
   Record added = {.bytes = bytes,
                   .who = strand_running(),
                   .site = site,
                   .kind = is_write ? RECORD_WRITE : RECORD_READ};
   const Strand *running = strand_at(added.who);
   Line *line = line_at(place);
   if (!line || !line->count)
      add_record(place, line, added, running);
   else if (is_write)
      record_write(place, line, added, running);
   else
      record_read(place, line, added, running);
}

void place_mark_benign(Place place, Mask bytes)
{
   scatter_close_line_for_good(place);
   Line *line = line_at(place);
   Record benign = {.bytes = bytes, .kind = RECORD_BENIGN};
   for (uint32_t i = 0; line && i < line->count; i++) {
      Record *record = &line->record[i];
      if (record->kind == RECORD_BENIGN)
         benign.bytes = mask_or(benign.bytes, record->bytes);
      record->bytes =
         record->kind == RECORD_BENIGN ? MASK_NONE : mask_without(record->bytes, bytes);
   }
   if (line)
      line_sweep(line);
   line_add(place, &benign);
}
