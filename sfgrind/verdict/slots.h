/* Slots that tasks pick by their thread's number.
 *
 * Two tasks that know their thread, and meet at one address on that thread, may have a slot of the
 * thread's there (RULE_THREAD_SLOT), or a race. Nothing in the two accesses tells which. The code
 * may (analysis/origins.h), and so may what other threads do with the same instructions. So the
 * doubt is kept until the run ends, while the schedule is steered to bring that about.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_VERDICT_SLOTS_H
#define SFGRIND_VERDICT_SLOTS_H

#include "errors/race.h"
#include "process/site.h"
#include "verdict/conflict.h"

static inline bool is_host(const Task *task)
{
   return task->thread_task == task;
}

/* Annotated tasks are left out: their runtime's own use of TLS would hide every race. */
static inline bool may_pick_by_thread(const Task *task)
{
   return is_host(task) || task->kind == TASK_EXPLICIT || task->kind == TASK_JOB
          || task->kind == TASK_TBB;
}

static inline bool may_know_thread(const Task *task)
{
   return (task->awareness.asked_number || task->awareness.used_tls || task->awareness.claimed_slot)
          && may_pick_by_thread(task);
}

/* The two are ordered only as long as one thread takes the work that both stem from. */
static inline bool follows_by_luck(const Conflict *conflict)
{
   const Strand *earlier = strand_at(conflict->earlier);
   return !conflict->later && strand_is_of_other_work(earlier)
          && model.engine->precedes(earlier->step, model.task->order);
}

/* An implicit task's own code meets one of its chunks (RULE_OWN_SHARE). */
static inline bool returns_to_own_share(const Strand *earlier, const Strand *later)
{
   return earlier->task == later->task && earlier->chunk && !later->chunk;
}

/* For a task that may know its thread. It is enough to tell of a site's first access in a strand.
 */
void slots_note_access(SiteId site, Addr address);

/* For two that ran on the running thread. */
bool slots_are_seen(const Conflict *conflict, const Task *earlier, const Task *later);
bool slots_may_explain(const Conflict *conflict, const Strand *later);
/* Returns whether the race has yet to be described, by slots_keep_doubt. */
bool slots_note_conflict(const Conflict *conflict, const Strand *later);
void slots_keep_doubt(const Conflict *conflict, const Race *race);
/* Two threads have raced at these sites. */
void slots_note_race(const Conflict *conflict);

/* Whether work had better go to other threads. It says yes only so often for each doubt. */
bool slots_want_evidence(void);
void slots_report_doubts(void);
/* After that. */
bool slots_doubt_stood(const Conflict *conflict);

#endif
