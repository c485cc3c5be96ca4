/* sfgrind: a determinacy race detector. This file starts and ends the run.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/dag.h"
#include "errors/errors.h"
#include "errors/notes.h"
#include "errors/summary.h"
#include "events/allocation.h"
#include "events/blind_spots.h"
#include "events/inquiry.h"
#include "events/mappings.h"
#include "events/mpi_requests.h"
#include "events/requests.h"
#include "events/thread_limit.h"
#include "events/threads.h"
#include "history/history.h"
#include "instrument/instrument.h"
#include "instrument/openmp_entry.h"
#include "kernel/system_call.h"
#include "model/strand.h"
#include "tool/options.h"
#include "tool/port.h"
#include "verdict/conflict.h"

/* Stopping short of the machine's limit keeps the reports, where the kernel would just kill. */
static SizeT machine_memory_share(void)
{
   enum { PERCENT = 75 };
   HChar text[64] = {0};
   Int file = VG_(fd_open)("/proc/meminfo", VKI_O_RDONLY, 0);
   if (file >= 0) {
      VG_(read)(file, text, sizeof text - 1);
      VG_(close)(file);
   }
   SizeT kilobytes = VG_STREQN(9, text, "MemTotal:") ? VG_(strtoull10)(text + 9, NULL) : 0;
   return kilobytes ? (kilobytes << 10) / 100 * PERCENT : SIZE_MAX;
}

static void start_run(void)
{
   port_limit_memory(options.max_memory_mb ? (SizeT)options.max_memory_mb << 20
                                           : machine_memory_share());
   history_start();
   threads_start();
   dag_start();
   inquiry_start();
}

/* For --stats=yes. */
static void statistics_print(void)
{
   const HistoryStats *history = &history_stats;
   VG_(dmsg)("sfgrind: time: %'u ms in all, %'u ms of it in user mode\n",
             VG_(read_millisecond_timer)(), VG_(get_user_milliseconds)());
   VG_(dmsg)("sfgrind: %'lu accesses; %'lu steps were worked out, and made %'lu states\n",
             model.accesses, history->steps, history->states);
   VG_(dmsg)(
      "sfgrind: %'lu tasks declared; %'lu collections; still held: %'lu tasks, %'u strands\n",
      model.tasks_declared, history->collections, tasks_alive(), strands.pool.live);
   port_print_memory();
}

static void end_run(Int exit_status)
{
   (void)exit_status;
   if (running_thread)
      strand_end();
   threads_report_open_annotations();
   verdict_finish();
   if (!errors_in_forked_child()) {
      openmp_entries_report_unseen();
      mpi_report_unseen();
   }
   inquiry_finish();
   blind_spots_report();
   dag_finish();
   summary_print();
   if (VG_(clo_stats))
      statistics_print();
}

static void describe_tool(void)
{
   enum { AVERAGE_TRANSLATION_BYTES = 500 };
   VG_(details_name)("sfgrind");
   VG_(details_version)(SFGRIND_VERSION);
   VG_(details_description)("a determinacy race detector");
   VG_(details_copyright_author)("Copyright (C) 2026, and GNU GPL'd, by the sfgrind authors.");
   VG_(details_bug_reports_to)("the sfgrind project");
   VG_(details_avg_translation_sizeB)(AVERAGE_TRANSLATION_BYTES);

   /* Defaults that the command line may still change. A thread that spins needs fair turns. */
   VG_(clo_fair_sched) = FAIR_SCHED_TRY;
   VG_(clo_read_inline_info) = True;
   thread_limit_set_default();

   VG_(basic_tool_funcs)(start_run, instrument, end_run);
   VG_(needs_print_stats)(statistics_print);
   options_register();
   errors_register();
   requests_register();
   threads_register();
   allocation_register();
   mappings_register();
   system_calls_register();
}

VG_DETERMINE_INTERFACE_VERSION(describe_tool)
