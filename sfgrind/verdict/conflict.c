/* A conflict becomes a race, a possible race, or nothing.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/conflict.h"
#include "analysis/questions.h"
#include "errors/notes.h"
#include "errors/possible.h"
#include "errors/summary.h"
#include "errors/suppression.h"
#include "model/admission.h"
#include "model/locks/lock.h"
#include "model/named_job.h"
#include "process/heap.h"
#include "process/memory.h"
#include "process/mpi_call.h"
#include "process/thread.h"
#include "source/source.h"
#include "verdict/atomics.h"
#include "verdict/ignored.h"
#include "verdict/library.h"
#include "verdict/loans.h"
#include "verdict/slots.h"
#include "verdict/unknown_runtime.h"

/* Pairs of sites, or of a stack and a site, that need no more thought. */
static PortMap settled_races, settled_doubts, ignored_pairs;

static Addr first_address(const Conflict *conflict)
{
   return conflict->granule + __builtin_ctz(conflict->bytes);
}

static UWord key_of(const Conflict *conflict)
{
   return (UWord)conflict->site << 32 | conflict->earlier_site;
}

static Strand *later_strand(const Conflict *conflict)
{
   return strand_at(conflict->later ? conflict->later : strand_running());
}

/* What is missing for a move to be known for what it is. */
static Phrase missing_evidence(const Site *later, const Site *earlier)
{
   const Site *unknown = later->nature.evidence == EVIDENCE_NONE
                               || (earlier->nature.evidence != EVIDENCE_NONE && later->is_write)
                            ? later
                            : earlier;
   SourceLine line = source_line_at(unknown->ip);
   switch (source_state_for(line, unknown->is_write)) {
   case SOURCE_UNNAMED:
      return phrase("To settle it, build %s with -g and keep its source in place.",
                    code_object(unknown->ip));
   case SOURCE_MISSING:
      return phrase("To settle it, put %s back where it was compiled.", line.name);
   case SOURCE_STALE:
      return phrase("To settle it, rebuild: %s is newer than the binary.", line.name);
   case SOURCE_UNCLEAR:
      return phrase("To settle it, see whether a macro, directive or asm in %s makes it atomic.",
                    line.name);
   default:
      return phrase("To settle it, build %s with -O0.", line.name);
   }
}

static Doubt doubt_about(Rule guess, const Site *later, const Site *earlier)
{
   Doubt doubt = {rule_texts[guess].name, rule_texts[guess].reason, {{0}}};
   if (guess == RULE_UNKNOWN_MOVE)
      doubt.remedy = missing_evidence(later, earlier);
   else if (guess == RULE_POOL_ORDER)
      doubt.remedy = phrase(
         "If the pool may run them at once, name their function with --task-fn to make it a race.");
   else if (guess == RULE_OWN_SHARE)
      doubt.remedy = phrase("To settle it, see whether this thread would make the access had "
                            "another taken that share; or drop the nowait.");
   else if (guess == RULE_HOISTED_LOAD || guess == RULE_DROPPED_LANE)
      doubt.remedy = phrase("To settle it, build with -O0.");
   else if (guess == RULE_UNKNOWN_RUNTIME)
      doubt.remedy = phrase("To settle it, avoid what was not checked, or use a release of the "
                            "runtime that sfgrind knows.");
   else if (guess == RULE_TAKEOVER)
      doubt.remedy = phrase("To settle it, see whether that section tests the value before the "
                            "access; or hold the lock for the later access too.");
   else
      doubt.remedy = phrase("To settle it, see whether the address depends on the thread; or run "
                            "with more threads and more work.");
   return doubt;
}

static ExeContext *current_stack(const Conflict *conflict)
{
   return conflict->later || site_at(conflict->site)->ends_frame
                || mpi_call_of_stack(site_at(conflict->site)->stack)
             ? site_stack(site_at(conflict->site))
             : VG_(record_ExeContext)(running_thread->tid, 0);
}

static Race race_of(const Conflict *conflict, ExeContext *stack)
{
   const Site *site = site_at(conflict->site), *earlier = site_at(conflict->earlier_site);
   bool is_past = conflict->later != 0;
   return (Race){.address = first_address(conflict),
                 .start = is_past ? first_address(conflict) : conflict->access.start,
                 .is_past = is_past || site->ends_frame,
                 .ends_frame = site->ends_frame || earlier->ends_frame,
                 .current = {later_strand(conflict), stack, site->is_write ? "write" : "read",
                             is_past ? site->size : conflict->access.end - conflict->access.start,
                             false, site, NULL},
                 .earlier = {strand_at(conflict->earlier), site_stack(earlier),
                             earlier->is_write ? "write" : "read", earlier->size,
                             conflict->earlier_is_blurred, earlier, NULL}};
}

/* Returns whether the two sites are settled, whichever way leads to them. */
static bool say(const Conflict *conflict, Rule guess, bool assumes_plain)
{
   const Site *site = site_at(conflict->site), *earlier = site_at(conflict->earlier_site);
   PortMap *settled = guess ? &settled_doubts : &settled_races;
   UWord sites_key = key_of(conflict);
   /* A load may have bytes of both kinds, each with a site of its own. */
   UWord code_key = (site->ip ^ earlier->ip << 24) | 1UL << 62;
   if (port_map_find(settled, sites_key)
       || (guess == RULE_UNKNOWN_RUNTIME && port_map_find(&settled_races, sites_key))
       || (guess == RULE_DROPPED_LANE && port_map_find(&settled_races, code_key)))
      return true;
   port_set_add(settled, code_key);
   /* A suppression may cover one way to this pair of sites and not another. */
   ExeContext *stack = current_stack(conflict);
   UWord stack_key =
      1UL << 63 | (UWord)VG_(get_ECU_from_ExeContext)(stack) << SITE_BITS | conflict->earlier_site;
   stack_key ^= suppression_scope(first_address(conflict));
   if (port_map_find(settled, stack_key))
      return false;
   Race race = race_of(conflict, stack);
   if (guess)
      race.doubt = doubt_about(guess, site, earlier);
   else if (assumes_plain)
      race.doubt.remedy = missing_evidence(site, earlier);
   bool shown = guess ? possible_race_report(&race, site, earlier) : race_report(&race);
   summary_counts.suppressed += !shown;
   if (!guess && race.earlier.strand->thread != race.current.strand->thread)
      slots_note_race(conflict);
   port_map_add(settled, shown ? sites_key : stack_key, settled);
   return false;
}

/* What overwrites a link under a lock may then destroy the object, or use it if the link lay
 * outside. */
static Rule rule_for_takeover(const Conflict *conflict)
{
   Overwrite overwritten =
      conflict->later ? (Overwrite){0} : locks_were_taken_over(strand_at(conflict->earlier));
   Addr address = first_address(conflict);
   if (!overwritten.address)
      return RULE_NONE;
   const Site *site = site_at(conflict->site);
   const Block *block = heap_block_at(address);
   bool is_object =
      block ? !range_holds(block->range, overwritten.address) : !memory_is_static(address);
   return site->destroys || (is_object && overwritten.unlinks) ? RULE_UNLINKED_OBJECT
                                                               : RULE_TAKEOVER;
}

static void doubt_slot(const Conflict *conflict, Rule guess)
{
   const Site *site = site_at(conflict->site), *earlier = site_at(conflict->earlier_site);
   if (slots_note_conflict(conflict, later_strand(conflict))) {
      Race race = race_of(conflict, current_stack(conflict));
      race.doubt = doubt_about(guess, site, earlier);
      slots_keep_doubt(conflict, &race);
   }
}

static Rule rule_for_load(const Site *site)
{
   return site->nature.part == PART_HOISTED   ? RULE_HOISTED_LOAD
          : site->nature.part == PART_DOUBTED ? RULE_DROPPED_LANE
                                              : RULE_NONE;
}

static bool is_certain(Rule rule)
{
   return rule && rule_texts[rule].certainty == RULE_IS_CERTAIN;
}

/* `*assumes_plain` is set if the race rests on taking a task's moves for plain ones. */
static Rule find_excuse(const Conflict *conflict, bool *assumes_plain)
{
   const Site *site = site_at(conflict->site), *earlier_site = site_at(conflict->earlier_site);
   Strand *earlier = strand_at(conflict->earlier);
   Rule moves = rule_for_moves(conflict, site, earlier_site, assumes_plain);
   if (is_certain(moves))
      return moves;
   if (moves && is_library_flag(first_address(conflict), site, earlier_site))
      return RULE_LIBRARY_SYNC;
   Rule load = rule_for_load(site->is_write ? earlier_site : site);
   if (!conflict->later && locks_find_loan(earlier).earlier)
      return RULE_LENT_LOCK;
   Rule takeover = rule_for_takeover(conflict);
   if (is_certain(takeover))
      return takeover;
   if (is_library_state(first_address(conflict), site, earlier_site))
      return RULE_LIBRARY_STATE;
   if (!admit_race(earlier, later_strand(conflict)))
      return RULE_OUTSIDE_ENGINE;
   /* A named job is only assumed to know its thread, and a constant picks no slot. */
   bool is_fixed =
      earlier->task->named_job
      && (operands_of(site->ip).address_is_fixed || operands_of(earlier_site->ip).address_is_fixed);
   if (follows_by_luck(conflict)
       || (slots_may_explain(conflict, later_strand(conflict)) && !is_fixed))
      return RULE_THREAD_SLOT;
   if (returns_to_own_share(earlier, later_strand(conflict)))
      return RULE_OWN_SHARE;
   if (!takeover && !conflict->later && named_job_is_guessed()
       && model.engine->precedes(earlier->step, model.task->order))
      return RULE_POOL_ORDER;
   if (!takeover && !moves && !load && unknown_runtime_may_explain(site, earlier_site))
      return RULE_UNKNOWN_RUNTIME;
   return takeover ? takeover : moves ? moves : load;
}

Ruling verdict_on_conflict(const Conflict *conflict, Range *holds_within)
{
   bool assumes_plain = false;
   Rule rule = find_excuse(conflict, &assumes_plain);
   /* Whether an object was unlinked depends on which one it is. */
   if (rule_for_takeover(conflict) && !site_at(conflict->site)->destroys)
      *holds_within =
         range_common(*holds_within, memory_storage_at(first_address(conflict)).extent);
   bool is_said = !is_certain(rule) && rule != RULE_OUTSIDE_ENGINE;
   bool is_ignored = is_said
                     && (site_is_ignored(site_at(conflict->site))
                         || site_is_ignored(site_at(conflict->earlier_site)));
   conflict_note(conflict, is_ignored ? RULE_IGNORED_CODE : rule);
   if (is_ignored)
      summary_counts.ignored += port_set_add(&ignored_pairs, key_of(conflict));
   else if (rule == RULE_THREAD_SLOT || rule == RULE_OWN_SHARE)
      doubt_slot(conflict, rule);
   else if (is_said && !say(conflict, rule, assumes_plain))
      *holds_within = (Range){0};
   else if (rule == RULE_LENT_LOCK)
      loans_take(conflict, locks_find_loan(strand_at(conflict->earlier)));
   switch (rule) {
   case RULE_LIBRARY_STATE:
      return RULING_BENIGN;
   case RULE_BOTH_ATOMIC:
   case RULE_DEDICATED_VARIABLE:
   case RULE_LIBRARY_SYNC:
   case RULE_UNKNOWN_MOVE:
      return RULING_ATOMIC;
   default:
      return RULING_DONE;
   }
}

void verdict_finish(void)
{
   loans_settle();
   slots_report_doubts();
}
