/* Statistics.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "tool/statistics.h"
#include "history/history.h"
#include "tool/port.h"
#include "tool/valgrind_api.h"

void statistics_print(void)
{
   const HistoryStats *history = &history_stats;
   VG_(dmsg)("sfgrind: time: %'u ms in all, %'u ms of it in user mode\n",
             VG_(read_millisecond_timer)(), VG_(get_user_milliseconds)());
   VG_(dmsg)("sfgrind: %'lu accesses; %'lu steps were worked out, and made %'lu states\n",
             model.accesses, history->steps, history->states);
   VG_(dmsg)(
      "sfgrind: %'lu tasks declared; %'lu collections; still held: %'lu tasks, %'u strands\n",
      model.tasks_declared, history->collections, tasks_alive(), strands.pool.live);
   for (int use = 0; use < MEMORY_USES; use++)
      VG_(dmsg)("sfgrind: memory for %s: %'lu KB, at most %'lu KB\n", memory_use_names[use],
                memory_counts[use].now >> 10, memory_counts[use].peak >> 10);
}
