/* Monitor commands.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "events/monitor.h"
#include "errors/describe.h"
#include "history/history.h"
#include "process/site.h"
#include "process/thread.h"

static void print_help(void)
{
   static const HChar text[] = "\nsfgrind monitor commands:\n"
                               "  task           : the running task and its ancestors\n"
                               "  history <addr> : the accesses that are remembered for a byte\n\n";
   VG_(gdb_printf)("%s", text);
}

static void print_ancestry(const Task *task)
{
   if (!task)
      VG_(gdb_printf)("This thread is running no task.\n");
   for (; task; task = task->parent) {
      VG_(gdb_printf)("%s (%s)", describe_task(task).text, task_kind_name(task));
      if (task->where)
         VG_(gdb_printf)(", declared at %s by", place_text(task->where).text);
      VG_(gdb_printf)("\n");
   }
}

static void print_access(StrandId id, SiteId site, bool is_write, void *count)
{
   Strand *strand = strand_at(id);
   const HChar *relation = !model.task ? ""
                           : strand_relation(strand) == RELATION_BEFORE
                              ? ", ordered before the running task"
                              : ", unordered with the running task";
   VG_(gdb_printf)("%s of size %lu by %s at %s%s%s\n", is_write ? "write" : "read",
                   site_at(site)->size, describe_strand(strand, false).text,
                   place_text(site_stack(site_at(site))).text,
                   strand->locks ? ", under a lock" : "", relation);
   ++*(UInt *)count;
}

static void print_history(HChar **rest)
{
   Addr address;
   SizeT size = 1;
   UInt count = 0;
   if (!VG_(strtok_get_address_and_size)(&address, &size, rest))
      return;
   history_describe(address, print_access, &count);
   if (!count)
      VG_(gdb_printf)("No access to 0x%lX is remembered.\n", address);
}

bool monitor_command(ThreadId tid, const HChar *command)
{
   enum { AMBIGUOUS = -2, UNKNOWN, HELP, TASK, HISTORY };
   HChar *copy = VG_(strdup)("monitor", command), *rest;
   Int word = VG_(keyword_id)("help task history", VG_(strtok_r)(copy, " ", &rest),
                                                       kwd_report_duplicated_matches);
   if (word == HELP)
      print_help();
   else if (word == TASK)
      print_ancestry(thread_top_task(tid));
   else if (word == HISTORY)
      print_history(&rest);
   VG_(free)(copy);
   return word != UNKNOWN;
}
