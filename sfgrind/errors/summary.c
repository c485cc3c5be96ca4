/* Summaries.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/summary.h"
#include "errors/errors.h"
#include "tool/options.h"

enum { XML_FORMAT = 1, BLOCKS_BETWEEN_LOOKS = 1000000, TICKS_BETWEEN_LOOKS = 1000 };

void summary_tick(ULong blocks_run)
{
   static ULong next_look;
   static UInt ticks, reports;
   /* A run may spend its time on requests and system calls, between few blocks. */
   if (++ticks % TICKS_BETWEEN_LOOKS && blocks_run < next_look)
      return;
   next_look = blocks_run + BLOCKS_BETWEEN_LOOKS;
   UInt seconds = VG_(read_millisecond_timer)() / 1000;
   if (seconds / options.progress_seconds == reports)
      return;
   reports = seconds / options.progress_seconds;
   VG_(umsg)("Progress after %u s: %'lu tasks, %'lu accesses, %'u races\n", seconds,
             model.tasks_declared, model.accesses, errors_shown(ERROR_RACE));
}

void summary_print(void)
{
   if (VG_(clo_xml)) {
      VG_(printf_xml)(
         "<sfsummary>\n  <format>%d</format>\n  <engine>%s</engine>\n  <tasks>%lu</tasks>\n"
         "  <work>%lu</work>\n  <span>%lu</span>\n</sfsummary>\n\n",
         XML_FORMAT, model.engine->name, model.tasks_declared, model.work, model.span);
   } else if (VG_(clo_verbosity) > 0) {
      ULong hundredths =
         model.span ? (ULong)(100.0 * (double)model.work / (double)model.span + 0.5) : 100;
      VG_(umsg)("Tasks: %'lu, engine: %s\n", model.tasks_declared, model.engine->name);
      VG_(umsg)("Work: %'lu accesses, span: %'lu accesses, parallelism: %llu.%02llu\n\n",
                model.work, model.span, hundredths / 100, hundredths % 100);
   }
}
