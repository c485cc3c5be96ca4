/* Summaries.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/summary.h"
#include "errors/errors.h"
#include "errors/group.h"
#include "errors/possible.h"
#include "source/source.h"
#include "tool/options.h"

enum { XML_FORMAT = 1, BLOCKS_BETWEEN_LOOKS = 1000000, TICKS_BETWEEN_LOOKS = 1000 };

SummaryCounts summary_counts;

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

/* Said even under -q, since a verdict may be weaker for it. */
static void print_stale_sources(void)
{
   enum { MOST_NAMED = 5 };
   for (UInt i = 0;
        model.saw_parallelism && source_stale_file(i) && (VG_(clo_xml) || i <= MOST_NAMED); i++)
      if (VG_(clo_xml))
         VG_(printf_xml)("  <stalesource>%pS</stalesource>\n", source_stale_file(i));
      else if (i < MOST_NAMED)
         VG_(umsg)("Source not used: %s is newer than the binary\n", source_stale_file(i));
      else
         VG_(umsg)("Source not used: further files; --xml=yes has all\n");
}

static void print_xml(void)
{
   VG_(printf_xml)(
      "<sfsummary>\n  <format>%d</format>\n  <engine>%s</engine>\n  <tasks>%lu</tasks>\n"
      "  <work>%lu</work>\n  <span>%lu</span>\n",
      XML_FORMAT, options.engine->name, model.tasks_declared, model.work, model.span);
   print_stale_sources();
   possible_races_summarise();
   if (summary_counts.suppressed || summary_counts.ignored)
      VG_(printf_xml)("  <suppressed>%u</suppressed>\n  <ignored>%u</ignored>\n",
                      summary_counts.suppressed, summary_counts.ignored);
   VG_(printf_xml)("</sfsummary>\n\n");
}

void summary_print(void)
{
   if (VG_(clo_xml)) {
      print_xml();
      return;
   }
   groups_summarise();
   print_stale_sources();
   possible_races_summarise();
   if (!VG_(clo_verbosity))
      return;
   if (summary_counts.suppressed || summary_counts.ignored)
      VG_(umsg)("Races left out: %'u by suppressions, %'u by --ignore-fn and --ignore-obj\n",
                summary_counts.suppressed, summary_counts.ignored);
   if (summary_counts.in_handlers)
      VG_(umsg)("Stores left out: %'u by signal handlers\n", summary_counts.in_handlers);
   ULong hundredths =
      model.span ? (ULong)(100.0 * (double)model.work / (double)model.span + 0.5) : 100;
   VG_(umsg)("Tasks: %'lu, engine: %s\n", model.tasks_declared, options.engine->name);
   VG_(umsg)("Work: %'lu accesses, span: %'lu accesses, parallelism: %llu.%02llu\n\n", model.work,
             model.span, hundredths / 100, hundredths % 100);
}
