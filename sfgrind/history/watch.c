/* The decisions of each known step.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "history/watch.h"
#include "history/entry.h"

typedef struct {
   Conflict conflict;
   Rule rule;
} Decision;

typedef struct {
   size_t count, room;
   Decision *decision;
} Decisions;

ConflictWatcher *conflict_watcher;
static ConflictWatcher *show;
static Range watched;
static Decisions latest;
static PortMap kept; /* of Decisions, by slot */

static void add(Decisions *list, Decision decision)
{
   list->decision =
      port_reserve(MEMORY_HISTORY, list->decision, &list->room, list->count + 1, sizeof decision);
   list->decision[list->count++] = decision;
}

static void show_at(Decision decision, uintptr_t granule)
{
   decision.conflict.granule = granule;
   if ((decision.conflict.bytes &= bytes_within(granule, watched)))
      show(&decision.conflict, decision.rule);
}

static void note(const Conflict *conflict, Rule rule)
{
   if (!conflict->later)
      add(&latest, (Decision){*conflict, rule});
   show_at((Decision){*conflict, rule}, conflict->granule);
}

void history_watch(Range addresses, ConflictWatcher *watcher)
{
   watched = addresses;
   show = watcher;
   conflict_watcher = note;
}

void watch_begin_step(void)
{
   latest.count = 0;
}

void watch_keep_step(unsigned slot)
{
   Decisions *list = port_map_get(&kept, slot, MEMORY_HISTORY, sizeof *list);
   list->count = 0;
   for (size_t i = 0; i < latest.count; i++)
      add(list, latest.decision[i]);
}

void watch_repeat_step(unsigned slot, uintptr_t granule)
{
   const Decisions *list = port_map_find(&kept, slot);
   for (size_t i = 0; list && i < list->count; i++)
      show_at(list->decision[i], granule);
}
