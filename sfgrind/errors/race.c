/* The headlines of reports on two accesses.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/race.h"
#include "client/mpi_call.h"
#include "errors/dag.h"
#include "errors/explain.h"

static UWord pair_identity(const Race *race)
{
   UWord a = place_identity(race->current.stack), b = place_identity(race->earlier.stack);
   return SF_MIN(a, b) * 0x9E3779B97F4A7C15U + SF_MAX(a, b);
}

static bool finish_report(Report *report, const Race *race)
{
   report_has_two_accesses(report);
   explain_race(report, race);
   bool accepted = report_submit(report, pair_identity(race));
   if (accepted)
      dag_note_race(race);
   return accepted;
}

static Report *begin_report(ReportKind kind, const Race *race)
{
   const RaceSide *current = &race->current, *earlier = &race->earlier;
   Report *report =
      report_begin(kind, "%s of size %lu at 0x%lX by %s", current->type, current->size, race->start,
                   describe_strand(current->strand, false).text);
   if (race->is_past || kind == ERROR_POSSIBLE || mpi_call_of_stack(current->stack))
      report_set_stack(report, current->stack);
   report_remark(report, earlier->stack, "is unordered with an earlier %s of size %lu by %s",
                 earlier->type, earlier->size,
                 describe_strand(earlier->strand, earlier->blurred).text);
   if (race->ends_frame)
      report_remark(
         report, NULL,
         "The write is a function's return, which ends the frame that the task was handed.");
   return report;
}

bool race_report(const Race *race)
{
   return errors_already_shown(ERROR_RACE, pair_identity(race))
          || finish_report(begin_report(ERROR_RACE, race), race);
}

Report *race_describe_possible(const Race *race, UWord *identity)
{
   Report *report = begin_report(ERROR_POSSIBLE, race);
   report_has_two_accesses(report);
   explain_race(report, race);
   *identity = pair_identity(race);
   return report;
}

void race_report_clash(const Race *race, uintptr_t operation, uintptr_t earlier_operation)
{
   if (errors_already_shown(ERROR_COMMUTATIVITY, pair_identity(race)))
      return;
   Report *report = report_begin(ERROR_COMMUTATIVITY, "operation %lu on 0x%lX by %s", operation,
                                 race->address, describe_strand(race->current.strand, false).text);
   report_remark(report, race->earlier.stack,
                 "is unordered with, and does not commute with, operation %lu by %s",
                 earlier_operation, describe_strand(race->earlier.strand, false).text);
   finish_report(report, race);
}

void race_trace(const HChar *outcome, Addr granule, unsigned bytes)
{
   for (unsigned at = 0, start = 0; bytes >> start; at++) {
      if (bytes >> at & 1)
         continue;
      if (at > start)
         VG_(umsg)("sfgrind-%s: 0x%lX %u\n", outcome, granule + start, at - start);
      start = at + 1;
   }
}
