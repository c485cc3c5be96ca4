/* From two unordered operations to a report.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/clash.h"
#include "errors/race.h"
#include "model/admission.h"
#include "process/thread.h"

void verdict_on_clash(uintptr_t object, uintptr_t operation, const OperationUse *earlier)
{
   Race race = {
      .address = object,
      .current = {.strand = strand_at(strand_running()),
                  .stack = VG_(record_ExeContext)(running_thread->tid, 0), .type = "operation"},
                  .earlier = {.strand = strand_at(earlier->strand),
                              .stack = earlier->where,
                              .type = "operation"}};
   if (thread_is_checked() && admit_race(race.earlier.strand, race.current.strand))
      race_report_clash(&race, operation, earlier->operation);
}
