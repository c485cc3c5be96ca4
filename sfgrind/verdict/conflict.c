/* A conflict becomes a race, a possible race, or nothing.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/conflict.h"
#include "client/source.h"
#include "client/thread.h"
#include "errors/possible.h"
#include "errors/summary.h"
#include "errors/suppression.h"
#include "model/admission.h"
#include "model/lock.h"
#include "tool/options.h"
#include "verdict/atomics.h"
#include "verdict/ignored.h"
#include "verdict/library.h"

/* Pairs of sites, or of a stack and a site, that need no more thought. */
static PortMap settled_races, settled_doubts;

static void trace(const Conflict *conflict)
{
   for (unsigned at = 0, start = 0; conflict->bytes >> start; at++) {
      if (conflict->bytes >> at & 1)
         continue;
      if (at > start)
         VG_(umsg)("sfgrind-race: 0x%lX %u\n", conflict->granule + start, at - start);
      start = at + 1;
   }
}

static Addr first_address(const Conflict *conflict)
{
   return conflict->granule + __builtin_ctz(conflict->bytes);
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
   switch (line.state) {
   case SOURCE_UNNAMED:
      return phrase("To settle it, build %s with -g and keep its source in place.",
                    code_object(unknown->ip));
   case SOURCE_MISSING:
      return phrase("To settle it, put %s back where it was compiled.", line.name);
   case SOURCE_STALE:
      return phrase("To settle it, rebuild: %s is newer than the binary.", line.name);
   default:
      return phrase(
         "To settle it, make the headers of %s readable from its folder, or build with -O0.",
         line.name);
   }
}

static Race race_of(const Conflict *conflict, ExeContext *stack)
{
   const Site *site = site_at(conflict->site), *earlier = site_at(conflict->earlier_site);
   bool is_past = conflict->later != 0;
   return (Race){.address = first_address(conflict),
                 .start = is_past ? first_address(conflict) : conflict->access.start,
                 .is_past = is_past,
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
   UWord sites_key = (UWord)conflict->site << 32 | conflict->earlier_site;
   if (options.trace_races && !guess && !site_is_ignored(site) && !site_is_ignored(earlier))
      trace(conflict);
   if (port_map_find(settled, sites_key))
      return !options.trace_races;
   if (site_is_ignored(site) || site_is_ignored(earlier)) {
      summary_counts.ignored++;
      port_map_add(settled, sites_key, settled);
      return true;
   }
   /* A suppression may cover one way to this pair of sites and not another. */
   ExeContext *stack =
      conflict->later ? site_stack(site) : VG_(record_ExeContext)(running_thread->tid, 0);
   UWord stack_key =
      1UL << 63 | (UWord)VG_(get_ECU_from_ExeContext)(stack) << SITE_BITS | conflict->earlier_site;
   stack_key ^= suppression_scope(first_address(conflict));
   if (port_map_find(settled, stack_key))
      return false;
   Race race = race_of(conflict, stack);
   if (guess)
      race.doubt =
         (Doubt){rule_texts[guess].name, rule_texts[guess].reason, missing_evidence(site, earlier)};
   else if (assumes_plain)
      race.doubt.remedy = missing_evidence(site, earlier);
   bool shown = guess ? possible_race_report(&race, site->ip, earlier->ip) : race_report(&race);
   summary_counts.suppressed += !shown;
   port_map_add(settled, shown ? sites_key : stack_key, settled);
   return false;
}

/* The rules that go by who made the accesses. */
static Rule rule_for_strands(const Conflict *conflict)
{
   const Strand *earlier = strand_at(conflict->earlier), *later = later_strand(conflict);
   if (!conflict->later && locks_were_taken_over(earlier))
      return RULE_TAKEOVER;
   if (earlier->task->order_unknown || later->task->order_unknown)
      return RULE_RAW_FUTEX;
   return RULE_NONE;
}

Ruling verdict_on_conflict(const Conflict *conflict, Range *holds_within)
{
   const Site *site = site_at(conflict->site), *earlier = site_at(conflict->earlier_site);
   bool assumes_plain = false;
   Rule rule = rule_for_moves(conflict, site, earlier, &assumes_plain);
   if (rule && rule_texts[rule].certainty == RULE_IS_CERTAIN)
      return RULING_ATOMIC;
   if (rule_for_strands(conflict))
      return RULING_DONE;
   if (is_library_state(first_address(conflict), site, earlier))
      return RULING_BENIGN;
   if (!admit_race(strand_at(conflict->earlier), later_strand(conflict))) /* RULE_OUTSIDE_ENGINE */
      return RULING_DONE;
   if (!say(conflict, rule, assumes_plain))
      *holds_within = (Range){0};
   return rule ? RULING_ATOMIC : RULING_DONE;
}
