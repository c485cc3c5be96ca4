/* The headlines of reports on two accesses.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/race.h"
#include "errors/dag.h"
#include "errors/missing_order.h"
#include "errors/stack.h"
#include "process/mpi_call.h"

/* A race with all that is worked out for its report. */
typedef struct {
   Race race;
   MemoryName memory;
   UWord identity;
} Finding;

static void complete(RaceSide *side)
{
   side->unwound = side->stack;
   side->stack = stack_with_caller(side->stack, side->site ? side->site->caller : 0);
}

/* The side whose function a generated suppression names. It must not depend on which came first,
 * and main makes a poor choice. */
static const RaceSide *side_to_suppress(const Race *race)
{
   const RaceSide *current = &race->current, *earlier = &race->earlier;
   if (!current->strand->task->parent || !earlier->strand->task->parent)
      return current->strand->task->parent ? current : earlier;
   return current->site && !current->site->is_write ? earlier : current;
}

static UWord pair_identity(const Race *race)
{
   UWord a = place_identity(race->current.stack), b = place_identity(race->earlier.stack);
   UWord identity = hash_pair(SF_MIN(a, b), SF_MAX(a, b));
   /* One line may be compiled into several functions, each of which needs its suppression. */
   const HChar *function;
   if (VG_(clo_gen_suppressions)
           && VG_(get_fnname_raw)(VG_(current_DiEpoch)(), place_ip(side_to_suppress(race)->stack),
                                      &function))
      identity = hash_text(identity, function);
   return identity;
}

/* False if the pair has been reported before. */
static bool prepare(Finding *finding, ReportKind kind, const Race *found)
{
   Race *race = &finding->race;
   *race = *found;
   complete(&race->current);
   complete(&race->earlier);
   finding->identity = pair_identity(race);
   if (kind != ERROR_POSSIBLE && errors_already_shown(kind, finding->identity))
      return false;
   finding->memory =
      memory_name(race->address, race->current.size == race->earlier.size ? race->current.size : 0,
                  place_ip(race->current.stack));
   return true;
}

static Phrase on_memory(const Finding *finding)
{
   const HChar *name = finding->memory.text.text;
   return phrase("%s%s", *name ? ", on " : "", name);
}

static void explain(Report *report, const Finding *finding, Group *group)
{
   const Race *race = &finding->race;
   report_has_two_accesses(report, race->current.stack, race->earlier.unwound,
                           side_to_suppress(race)->stack);
   describe_missing_order(report, race, &finding->memory, group);
}

static bool finish_report(Report *report, const Finding *finding, Group *group)
{
   explain(report, finding, group);
   bool accepted = report_submit(report, finding->identity);
   if (accepted)
      dag_note_race(&finding->race);
   return accepted;
}

static Report *begin_report(ReportKind kind, const Finding *finding)
{
   const Race *race = &finding->race;
   const RaceSide *current = &race->current, *earlier = &race->earlier;
   Report *report = report_begin(
      kind, "%s of size %lu at 0x%lX by %s%s", current->type, current->size, race->start,
      describe_strand(current->strand, false).text, on_memory(finding).text);
   if (race->is_past || kind == ERROR_POSSIBLE || mpi_call_of_stack(current->unwound))
      report_set_stack(report, current->unwound);
   report_remark(report, earlier->stack, "is unordered with an earlier %s of size %lu by %s",
                 earlier->type, earlier->size,
                 describe_strand(earlier->strand, earlier->blurred).text);
   if (race->ends_frame)
      report_remark(
         report, NULL,
         "The write is the end of a frame, or of an array in one, that the task was handed.");
   report_set_variable(report, finding->memory.variable.text);
   return report;
}

bool race_report(const Race *race)
{
   Finding finding;
   if (!prepare(&finding, ERROR_RACE, race))
      return true;
   Group *group = group_for(&finding.race, &finding.memory);
   bool is_further = group->pairs && errors_are_grouped();
   Report *report = begin_report(ERROR_RACE, &finding);
   if (is_further) {
      report_set_stack(report, finding.race.current.unwound);
      report_as_addition(report);
   }
   if (!finish_report(report, &finding, group))
      return false;
   group_add(group, &finding.race, &finding.memory);
   if (is_further)
      group_list_pair(group, &finding.race);
   return true;
}

Report *race_describe_possible(const Race *race, UWord *identity)
{
   Finding finding;
   prepare(&finding, ERROR_POSSIBLE, race);
   Report *report = begin_report(ERROR_POSSIBLE, &finding);
   explain(report, &finding, NULL);
   *identity = finding.identity;
   return report;
}

void race_report_clash(const Race *race, uintptr_t operation, uintptr_t earlier_operation)
{
   Finding finding;
   if (!prepare(&finding, ERROR_COMMUTATIVITY, race))
      return;
   Report *report =
      report_begin(ERROR_COMMUTATIVITY, "operation %lu on 0x%lX by %s%s", operation, race->address,
                   describe_strand(race->current.strand, false).text, on_memory(&finding).text);
   report_remark(report, race->earlier.stack,
                 "is unordered with, and does not commute with, operation %lu by %s",
                 earlier_operation, describe_strand(race->earlier.strand, false).text);
   finish_report(report, &finding, NULL);
}
