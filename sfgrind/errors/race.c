/* From a conflict in history to one report per pair of source lines.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/race.h"
#include "history/history.h"
#include "model/admission.h"
#include "model/operation.h"
#include "errors/dag.h"
#include "errors/explain.h"
#include "tool/options.h"
#include "verdict/silence.h"
#include "client/thread.h"

static PortMap settled; /* pairs of sites, or of a stack and a site, that need no more thought */

static UWord pair_identity(const Race *race)
{
   UWord a = place_identity(race->current.stack), b = place_identity(race->earlier.stack);
   return SF_MIN(a, b) * 0x9E3779B97F4A7C15U + SF_MAX(a, b);
}

static void trace(const Conflict *conflict)
{
   for (unsigned at = 0, start = 0; at <= LINE_BYTES; at++) {
      if (at < LINE_BYTES && mask_touches(&conflict->bytes, at, 1))
         continue;
      if (at > start)
         VG_(umsg)("sfgrind-race: 0x%lX %u\n", conflict->line + start, at - start);
      start = at + 1;
   }
}

static bool finish_report(Report *report, const Race *race, UWord identity)
{
   report_has_two_accesses(report);
   explain_race(report, race);
   bool shown = report_submit(report, identity);
   if (shown)
      dag_note_race(race);
   return shown;
}

static bool report_race(const Race *race, Addr start, bool is_past)
{
   UWord identity = pair_identity(race);
   if (errors_already_shown(ERROR_RACE, identity))
      return true;
   const RaceSide *current = &race->current, *earlier = &race->earlier;
   Report *report =
      report_begin(ERROR_RACE, "%s of size %lu at 0x%lX by %s", current->type, current->size, start,
                   describe_strand(current->strand, false).text);
   if (is_past)
      report_set_stack(report, current->stack);
   report_remark(report, earlier->stack, "is unordered with an earlier %s of size %lu by %s",
                 earlier->type, earlier->size,
                 describe_strand(earlier->strand, earlier->blurred).text);
   return finish_report(report, race, identity);
}

static RaceSide side_of(StrandId strand, ExeContext *stack, bool is_write, SizeT size)
{
   return (RaceSide){strand_at(strand), stack, is_write ? "write" : "read", size, false};
}

bool hook_conflict(const Conflict *conflict)
{
   const Access *access = conflict->access;
   const Site *site = site_at(access->site), *earlier = site_at(conflict->earlier_site);
   Addr address = conflict->line + mask_first(conflict->bytes);
   if (silence_covers_memory(address, site, earlier))
      return true;
   StrandId later = conflict->later ? conflict->later : strand_running();
   if (strand_at(conflict->earlier)->task->order_unknown || strand_at(later)->task->order_unknown)
      return false;
   if (!admit_race(strand_at(conflict->earlier), strand_at(later)))
      return false;
   UWord sites_key = (UWord)access->site << 32 | conflict->earlier_site;
   if (options.trace_races && !silence_covers_code(site) && !silence_covers_code(earlier))
      trace(conflict);
   if (port_map_find(&settled, sites_key))
      return false;
   if (silence_covers_code(site) || silence_covers_code(earlier)) {
      port_map_add(&settled, sites_key, &settled);
      return false;
   }
   /* A suppression may cover one way to this pair of sites and not another. */
   ExeContext *stack =
      conflict->later ? site_stack(site) : VG_(record_ExeContext)(running_thread->tid, 0);
   UWord stack_key =
      1UL << 63 | (UWord)VG_(get_ECU_from_ExeContext)(stack) << SITE_BITS | conflict->earlier_site;
   if (port_map_find(&settled, stack_key))
      return false;
   Race race = {address,
                side_of(later, stack, site->is_write, conflict->later ? site->size : access->size),
                side_of(conflict->earlier, site_stack(earlier), earlier->is_write, earlier->size)};
   race.earlier.blurred = conflict->earlier_is_blurred;
   port_map_add(&settled,
                report_race(&race, access->address, conflict->later) ? sites_key : stack_key,
                &settled);
   return false;
}

void hook_noncommuting(uintptr_t object, uintptr_t operation, const OperationUse *earlier)
{
   Race race = {object,
                {strand_at(strand_running()),
                 VG_(record_ExeContext)(running_thread->tid, 0), "operation", 0, false},
                 {strand_at(earlier->strand), earlier->where, "operation", 0, false}};
   UWord identity = pair_identity(&race);
   if (!thread_is_checked() || errors_already_shown(ERROR_COMMUTATIVITY, identity)
       || !admit_race(race.earlier.strand, race.current.strand))
      return;
   Report *report = report_begin(ERROR_COMMUTATIVITY, "operation %lu on 0x%lX by %s", operation,
                                 object, describe_strand(race.current.strand, false).text);
   report_remark(report, earlier->where,
                 "is unordered with, and does not commute with, operation %lu by %s",
                 earlier->operation, describe_strand(race.earlier.strand, false).text);
   finish_report(report, &race, identity);
}
