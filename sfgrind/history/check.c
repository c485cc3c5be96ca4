/* Finding races.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "history/check.h"
#include "history/atomic.h"
#include "history/crowd.h"
#include "history/record.h"
#include "model/lock.h"
#include "verdict/thread_bound.h"

/* A larger crowd is searched only for an access that does overlap it. */
enum { LARGEST_CROWD_SEARCHED_AHEAD = 16 };

Mask mask_without_thread_bound(const Strand *earlier, const Task *later, uintptr_t line, Mask bytes)
{
   if (!may_be_thread_bound(earlier->task, later, (Range){line, line + LINE_BYTES}))
      return bytes;
   for (Mask rest = bytes; mask_any(rest);) {
      Range alike = {line + mask_first(rest), 0};
      bool bound = is_thread_bound(earlier, later, alike.start, &alike.end);
      Mask covered = mask_of(line, alike);
      rest = mask_without(rest, covered);
      if (bound)
         bytes = mask_without(bytes, covered);
   }
   return bytes;
}

Mask strand_unordered_bytes(Strand *earlier, Place place, Mask bytes)
{
   Relation relation = strand_relation(earlier);
   if (relation == RELATION_SAME_THREAD)
      return mask_without_thread_bound(earlier, model.task, place.address, bytes);
   return relation == RELATION_BEFORE ? MASK_NONE : bytes;
}

static Mask record_hazards(const Record *record, Place place, bool is_write)
{
   const Lockset *mine = model.task->run->locks;
   if (mine && locksets_exclude(record_newest(record)->locks, mine)) {
      Strand *newest = record_newest(record);
      if (is_write && record->kind == RECORD_READ)
         return lockset_yields_to_writer(newest->locks) ? record->bytes : MASK_NONE;
      bool may_order = !is_write && lockset_orders_reader(newest->locks);
      return may_order ? strand_unordered_bytes(newest, place, record->bytes) : MASK_NONE;
   }
   const StrandId *member;
   uint32_t count = record_strands(record, &member);
   if (count > LARGEST_CROWD_SEARCHED_AHEAD)
      return record->bytes;
   Mask hazards = MASK_NONE;
   while (count-- && !masks_equal(hazards, record->bytes))
      hazards =
         mask_or(hazards, strand_unordered_bytes(strand_at(member[count]), place, record->bytes));
   return hazards;
}

Mask check_hazards(Place place, bool is_write)
{
   const Line *line = line_at(place);
   Mask hazards = MASK_NONE, benign = MASK_NONE;
   uint32_t count = !line ? 0 : is_write ? line->count : line->first_read;
   for (uint32_t i = 0; i < count; i++) {
      const Record *record = &line->record[i];
      if (record_is_access(record)) {
         if (record->crowded || strand_relation(strand_at(record->who)) != RELATION_BEFORE)
            hazards = mask_or(hazards, record_hazards(record, place, is_write));
      } else if (record->kind == RECORD_BENIGN) {
         benign = record->bytes;
      } else if (record->kind == RECORD_FLAG || !is_write) {
         hazards = mask_or(hazards, record->bytes);
      }
   }
   return mask_without(hazards, benign);
}

/* Only a byte's last writer gave it its value. Ending the strand moves records, so each edge
 * restarts the search. */
static void follow_locked_writers(Place place, Mask bytes)
{
   for (bool followed = true; followed;) {
      followed = false;
      const Line *line = line_at(place);
      Mask rest = bytes;
      for (uint32_t i = line ? line->first_read : 0; !followed && i-- > 0 && mask_any(rest);) {
         const Record *record = &line->record[i];
         if (record->kind != RECORD_WRITE || !masks_overlap(record->bytes, rest))
            continue;
         Strand *writer = record_newest(record);
         Mask given = mask_and(record->bytes, rest);
         rest = mask_without(rest, given);
         if (mask_any(strand_unordered_bytes(writer, place, given))) {
            Lockset *locks = lockset_hold(writer->locks);
            followed = lockset_follow_writer(locks);
            lockset_release(locks);
         }
      }
   }
}

static void take_over_from_locked_readers(Place place, Mask bytes)
{
   const Line *line = line_at(place);
   for (uint32_t i = line ? line->first_read : 0; line && i < line->count; i++) {
      const Record *record = &line->record[i];
      if (masks_overlap(record->bytes, bytes)
          && (record->crowded || strand_relation(record_newest(record)) != RELATION_BEFORE))
         lockset_take_over(record_newest(record)->locks);
   }
}

/* Returns the bytes that turned out to be benign. */
static Mask report_races(const Record *record, Place place, Mask bytes, const Access *access)
{
   const StrandId *member;
   Mask benign = MASK_NONE;
   for (uint32_t i = record_strands(record, &member); i-- > 0 && mask_any(bytes);) {
      if (locks_were_taken_over(strand_at(member[i])))
         continue;
      Conflict conflict = {.access = access,
                           .line = place.address,
                           .bytes = strand_unordered_bytes(strand_at(member[i]), place, bytes),
                           .earlier = member[i],
                           .earlier_site = record->site,

                           .earlier_is_blurred = record->blurred};
      if (mask_any(conflict.bytes) && hook_conflict(&conflict))
         benign = mask_or(benign, conflict.bytes);
      bytes = mask_without(bytes, conflict.bytes);
   }
   return benign;
}

void check_races(Place place, Mask bytes, const Access *access)
{
   const Line *line = line_at(place);
   Mask benign = MASK_NONE;
   uint32_t count = !line ? 0 : access->is_write ? line->count : line->first_read;
   for (uint32_t i = 0; i < count; i++) {
      const Record *record = &line->record[i];
      if (record_is_access(record) && masks_overlap(record->bytes, bytes)
          && !locksets_exclude(record_newest(record)->locks, model.task->run->locks))
         benign =
            mask_or(benign, report_races(record, place, mask_and(record->bytes, bytes), access));
   }
   if (mask_any(benign))
      place_mark_benign(place, benign);
}

Mask check_access(Place place, Mask bytes, const Access *access)
{
   history_stats.slow_checks++;
   bytes = atomic_plain_access(place, bytes, access);
   if (!access->is_write && model.task->run->locks)
      follow_locked_writers(place, bytes);
   else if (model.task->run->locks)
      take_over_from_locked_readers(place, bytes);
   check_races(place, bytes, access);
   return bytes;
}
