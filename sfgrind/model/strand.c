/* Strands, and how they relate to the running one.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/strand.h"
#include "model/lock.h"
#include "model/scope.h"
#include "model/worksharing.h"

enum { JOIN_SEARCH_DEPTH = 64 };

Strands strands = {.pool = ID_POOL("live strands", MEMORY_MODEL, Strand, UINT32_MAX), .era = 1};
static uint64_t accesses_credited;

StrandId strand_begin(void)
{
   Task *task = model.task;
   strands.running = id_pool_take(&strands.pool);
   *strand_at(strands.running) = (Strand){.references = 1,
                                          .thread = model.thread->id,
                                          .number = strands.era,
                                          .related_to = strands.era,
                                          .relation = RELATION_BEFORE,
                                          .task = task_hold(task),
                                          .step = model.engine->step(task->order),
                                          .locks = lockset_hold(task->run->locks),
                                          .chunk = chunk_hold(task->run->chunk)};
   return strands.running;
}

void strand_end(void)
{
   hook_strand_ending();
   if (strands.running)
      strand_release(strands.running);
   strands.running = 0;
   strands.era++;
   if (model.task) {
      model.work += model.accesses - accesses_credited;
      model.task->span += model.accesses - accesses_credited;
      model.span = SF_MAX(model.span, model.task->span);
   }
   accesses_credited = model.accesses;
}

void strand_destroy(StrandId id)
{
   Strand *strand = strand_at(id);
   model.engine->drop_step(strand->step);
   lockset_release(strand->locks);
   chunk_release(strand->chunk);
   task_release(strand->task);
   id_pool_give(&strands.pool, id);
}

/* To the engine, the chunks that an implicit task ran are part of it and so in series. Any thread
 * might have run them, though, so they count as parallel with each other and with the task's own
 * code, up to the next barrier or until the task has signalled and then waited. */
static bool in_other_chunk(const Strand *earlier)
{
   const TaskRun *run = model.task->run;
   return earlier->task == model.task && earlier->chunk != run->chunk
          && earlier->number >= run->ordered_up_to;
}

Relation strand_relate(Strand *earlier)
{
   earlier->related_to = strands.era;
   if (!in_other_chunk(earlier) && model.engine->precedes(earlier->step, model.task->order))
      earlier->relation = RELATION_BEFORE;
   else if (earlier->thread == model.thread->id)
      earlier->relation = RELATION_SAME_THREAD;
   else
      earlier->relation = RELATION_PARALLEL;
   return earlier->relation;
}

uint64_t strand_sole_join(const Strand *strand)
{
   const Task *task = strand->task;
   if (task->awareness.asked_number || task->awareness.used_tls)
      return 0;
   for (int climbed = 0; climbed < JOIN_SEARCH_DEPTH; climbed++, task = task->parent) {
      if (task->state != TASK_ENDED || task->has_side_exit || !task->child_scope)
         return 0;
      if (task->child_scope->joined)
         continue;
      bool group_open = task->group_scope && task->group_scope->order
                        && task->group_scope->round == task->group_round;
      if (task->group_scope && !group_open)
         return 0;
      /* Siblings may lie in different taskgroups. Rounds are unique, and a group that is open
       * now began either before the child scope or after it, so the later of the two tells. */
      if (task->child_scope->order)
         return group_open && task->group_round > task->child_scope->round
                   ? 0
                   : task->child_scope->round;
      return group_open ? task->group_round : 0;
   }
   return 0;
}
