/* Watching where threads that know their number go.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/slot_usage.h"

enum { HOST_ACCESSES_WATCHED = 64 };

static PortMap usages;
static uint64_t changes_of_thread;

Usage *usage_of(SiteId site)
{
   return port_map_get(&usages, site, MEMORY_TOOL, sizeof(Usage));
}

/* A host's own code is most of a run, so only some of it is watched. */
static bool is_early_in_turn(void)
{
   static uint64_t turn, accesses;
   accesses = turn == strands.turn_start ? accesses + 1 : 0;
   turn = strands.turn_start;
   return accesses < HOST_ACCESSES_WATCHED;
}

void slots_note_access(SiteId site, Addr address)
{
   static uint32_t last_thread;
   uint32_t thread = model.thread->id, i = 0;
   if (is_movable(model.task, model.task->run->chunk)) {
      changes_of_thread += thread != last_thread;
      last_thread = thread;
   } else if (!is_early_in_turn()) {
      return;
   }
   Usage *usage = usage_of(site);
   if (usage->varies || usage->strand == strands.turn_start)
      return;
   usage->strand = strands.turn_start;
   for (; i < usage->threads && usage->by[i].thread != thread; i++)
      usage->varies |= usage->by[i].address == address;
   if (i < usage->threads) {
      usage->varies |= usage->by[i].address != address;
   } else if (i < THREADS_WATCHED) {
      usage->by[usage->threads].thread = thread;
      usage->by[usage->threads++].address = address;
   }
}

bool usage_is_one_address_for_each(SiteId site)
{
   const Usage *usage = usage_of(site);
   return usage->threads > 1 && !usage->varies;
}

/* Another phase may just have moved the work, and the address with it. */
void usage_note_reuse(Usage *usage, Addr address)
{
   usage->reuses_elsewhere += usage->reused && usage->reused_since == model.all_joined_at
                              && usage->reusing_thread != model.thread->id
                              && usage->reused != address;
   usage->reusing_thread = model.thread->id;
   usage->reused_since = model.all_joined_at;
   usage->reused = address;
}

uint64_t usage_changes_of_thread(void)
{
   return changes_of_thread;
}
