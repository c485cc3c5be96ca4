/* Comparing an access of the running strand with the entries of a state.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "history/access_sets.h"
#include "history/atomic.h"
#include "history/crowd.h"
#include "history/step.h"
#include "model/locks/lock.h"
#include "model/locks/word_lock.h"
#include "port/host.h"

static inline void note_excuse(const Step *step, Entry entry, Rule rule)
{
   if (SF_UNLIKELY(conflict_watcher) && entry.form != ENTRY_VARIABLE) {
      entry = entry.form == ENTRY_CROWD ? crowd_newest(entry) : entry;
      conflict_watcher(&(Conflict){.granule = step->granule,
                                   .bytes = entry.bytes & step->bytes,
                                   .earlier = entry.who,
                                   .earlier_site = entry.site,
                                   .site = step->access->site},
                       rule);
   }
}

unsigned step_unordered_bytes(Step *step, Entry entry)
{
   Strand *earlier = strand_at(entry.who);
   Relation relation = strand_relation(earlier);
   unsigned bytes = relation == RELATION_BEFORE ? 0 : entry.bytes & step->bytes;
   if (relation != RELATION_SAME_THREAD || !bytes)
      return bytes;
   Conflict conflict = {.granule = step->granule,
                        .bytes = bytes,
                        .earlier = entry.who,
                        .earlier_site = entry.site,
                        .site = step->access->site};
   return verdict_unbound_bytes(&conflict, &step->repeats_within);
}

/* `*untold` has the bytes whose value may still tell of this writer. */
static void learn_from(Step *step, Entry write, unsigned *untold)
{
   write.bytes &= *untold;
   if (!write.partial)
      *untold &= ~write.bytes;
   const Lockset *locks = strand_at(write.who)->locks;
   if (locks && step_unordered_bytes(step, write))
      lockset_follow_writer(locks);
}

/* Only a byte's last writer gave it its value, with those before if it only updated theirs. */
static void follow_locked_writers(Step *step)
{
   const State *state = step->state;
   unsigned untold = step->bytes;
   for (unsigned i = state->first_read; i-- > 0 && untold;) {
      Entry entry = state->entry[i], member;
      if (entry.form == ENTRY_ACCESS) {
         learn_from(step, entry, &untold);
      } else if (entry.form == ENTRY_CROWD) {
         CrowdWalk walk = crowd_walk_unordered(entry);
         while (untold & entry.bytes && crowd_next(&walk, &member))
            learn_from(step, member, &untold);
      }
   }
}

static Overwrite overwrite_by(const Step *step)
{
   bool is_atomic = step->kind & KIND_ATOMIC;
   bool only_adds = !(~step->access->traits & (ACCESS_BLIND | ACCESS_SUM));
   return (Overwrite){step->access->address, is_atomic,
                      !is_atomic && !only_adds && host_holds_pointer(step->granule)};
}

static void take_over_from_locked_readers(const Step *step)
{
   const State *state = step->state;
   for (unsigned i = state->first_read; i < state->count; i++) {
      Entry entry = state->entry[i];
      Strand *reader = strand_at(entry.form == ENTRY_CROWD ? crowd_newest(entry).who : entry.who);
      if (entry.bytes & step->bytes && reader->locks
          && (entry.form == ENTRY_CROWD || strand_relation(reader) != RELATION_BEFORE))
         lockset_take_over(reader->locks, overwrite_by(step));
   }
}

/* What the verdicts on one step ask of history, by bytes. */
typedef struct {
   unsigned benign, guessed_atomic;
} Orders;

/* Its looks and tries may meet the plain store that unlocked it, and that needs no order. */
static bool may_be_taking_lock(const Step *step, unsigned bytes)
{
   return word_deferred() == step->granule + __builtin_ctz(bytes)
          && (step->kind & KIND_ATOMIC
              || (!step->kind && step->access->traits & ACCESS_FITS_ATOMIC));
}

/* Returns the bytes on which the two conflict. */
static unsigned check_entry(Step *step, Entry entry, Orders *orders)
{
   const Strand *earlier = strand_at(entry.who);
   const Lockset *mine = model.task->run->locks;
   if (mine && locksets_exclude(earlier->locks, mine)) {
      note_excuse(step, entry, RULE_COMMON_LOCK);
      return 0;
   }
   unsigned bytes = step_unordered_bytes(step, entry);
   if (bytes && !may_be_taking_lock(step, bytes) && word_acquire_deferred(model.task)) {
      step_happens_once(step);
      bytes = step_unordered_bytes(step, entry);
   }
   if (!bytes)
      return 0;
   Conflict conflict = {
      .granule = step->granule,
      .bytes = bytes,
      .earlier = entry.who,
      .earlier_site = entry.site,
      .earlier_is_blurred = entry.partial && !(entry.kind & KIND_WRITES),
      .site = step->access->site,
      .access = {step->access->address, step->access->address + step->access->size},
      .variable = atomic_variable_kind(step->state, bytes)};
   switch (verdict_on_conflict(&conflict, &step->repeats_within)) {
   case RULING_BENIGN:
      orders->benign |= bytes;
      break;
   case RULING_ATOMIC:
      orders->guessed_atomic |= bytes;
      break;
   default:
      break;
   }
   return bytes;
}

/* The newest member that conflicts on a byte stands for the others. */
static void check_crowd(Step *step, Entry crowd, Orders *orders)
{
   if (lockset_excludes_guard(model.task->run->locks, crowd_guard(crowd))) {
      note_excuse(step, crowd, RULE_COMMON_LOCK);
      return;
   }
   unsigned rest = crowd.bytes & step->bytes;
   Entry member;
   for (CrowdWalk walk = crowd_walk_unordered(crowd); rest && crowd_next(&walk, &member);) {
      member.bytes &= rest;
      if (member.bytes)
         rest &= ~check_entry(step, member, orders);
   }
}

static void obey(Step *step, Orders orders)
{
   step_happens_once(step);
   draft_mark_benign(step_edit(step), orders.benign);
   step->bytes &= ~orders.benign;
   if (orders.guessed_atomic & step->bytes)
      atomic_guess(step);
}

void step_check(Step *step)
{
   if (access_sets_in_use())
      return;
   if (step->kind & KIND_WRITES && (model.task->run->locks || step->kind & KIND_ATOMIC))
      take_over_from_locked_readers(step);
   else if (model.task->run->locks && !step->kind)
      follow_locked_writers(step);
   const State *state = step->state;
   Orders orders = {0};
   unsigned count = step->kind & KIND_WRITES ? state->count : state->first_read;
   for (unsigned i = 0; i < count; i++) {
      /* The latest write comes first, as the one that a report should name. */
      Entry entry = state->entry[i < state->first_read ? state->first_read - 1 - i : i];
      if (!(entry.bytes & step->bytes) || entry.form == ENTRY_VARIABLE)
         continue;
      if (!kinds_conflict(entry.kind, step->kind))
         note_excuse(step, entry, RULE_BOTH_ATOMIC);
      else if (entry.form == ENTRY_CROWD)
         check_crowd(step, entry, &orders);
      else if (strand_relation(strand_at(entry.who)) != RELATION_BEFORE)
         check_entry(step, entry, &orders);
      else
         note_excuse(step, entry, RULE_ORDERED);
   }
   if (SF_UNLIKELY(orders.benign | orders.guessed_atomic))
      obey(step, orders);
}
