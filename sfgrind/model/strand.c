/* Strands, and how they relate to the running one.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/strand.h"
#include "model/locks/lock.h"
#include "model/named_job.h"
#include "model/scope.h"
#include "model/worksharing.h"

enum { JOIN_SEARCH_DEPTH = 64 };

Strands strands = {
   .pool = ID_POOL("live strands", MEMORY_MODEL, Strand, (1U << STRAND_ID_BITS) - 1), .era = 1};
static uint64_t accesses_credited;

/* Whether no edge has left the running task since the strand, and it holds the same sections. */
static bool stands_where(const Strand *strand, const OrderStep *step)
{
   return strand->task == model.task && strand->step == step
          && strand->locks == model.task->run->locks
          && strand->number >= SF_MAX(model.all_joined_at, model.task->run->ordered_up_to);
}

/* The first strand that the running task has made of this construct's chunks since its last edge or
 * lock. That is `id` itself if there is no other. */
static StrandId first_twin_of(StrandId id)
{
   TaskRun *run = model.task->run;
   const Strand *first = run->first_twin ? strand_at(run->first_twin) : NULL;
   if (first && stands_where(first, strand_at(id)->step)
       && first->chunk->construct == run->chunk->construct)
      return strand_hold(run->first_twin);
   if (first)
      strand_release(run->first_twin);
   return run->first_twin = strand_hold(id);
}

/* A strand that another thread's turn interrupted goes on if nothing has changed meanwhile, so that
 * switching threads makes no new strands. */
StrandId strand_begin(void)
{
   Task *task = model.task;
   SF_ASSERT(!strands.running && task && task->state == TASK_RUNNING);
   if (task != strands.turn_task || task->run->chunk != strands.turn_chunk) {
      strands.turn_start = strands.era;
      strands.turn_task = task;
      strands.turn_chunk = task->run->chunk;
   }
   OrderStep *step = model.engine->step(task->order);
   StrandId id = model.thread->interrupted;
   model.thread->interrupted = 0;
   if (id && stands_where(strand_at(id), step) && strand_at(id)->chunk == task->run->chunk) {
      model.engine->drop_step(step);
      return strands.running = id;
   }
   if (id)
      strand_release(id);
   id = id_pool_take(&strands.pool);
   *strand_at(id) = (Strand){.references = 1,
                             .thread = model.thread->id,
                             .number = strands.era,
                             .related_to = strands.era,
                             .relation = RELATION_BEFORE,
                             .task = task_hold(task),
                             .step = step,
                             .locks = lockset_hold(task->run->locks),
                             .chunk = chunk_hold(task->run->chunk)};
   if (task->run->chunk)
      strand_at(id)->first_twin = first_twin_of(id);
   return strands.running = id;
}

/* Also credits the accesses since the last call to the work, and to the running task's span. */
void strand_end(void)
{
   StrandId ended = strands.running;
   strands.running = strands.ticket = 0;
   if (ended)
      strand_release(ended);
   strands.era++;
   if (model.task) {
      model.work += model.accesses - accesses_credited;
      model.task->span += model.accesses - accesses_credited;
      model.span = SF_MAX(model.span, model.task->span);
   }
   accesses_credited = model.accesses;
}

void strand_interrupt(void)
{
   if (strands.running) {
      SF_ASSERT(!model.thread->interrupted);
      model.thread->interrupted = strand_hold(strands.running);
   }
   strand_end();
}

void strands_note_all_joined(void)
{
   strand_end();
   model.all_joined_at = strands.era;
}

void strand_destroy(StrandId id)
{
   Strand *strand = strand_at(id);
   SF_ASSERT(id != strands.running && !strand->history_mark);
   model.engine->drop_step(strand->step);
   lockset_release(strand->locks);
   chunk_release(strand->chunk);
   task_release(strand->task);
   if (strand->first_twin && strand->first_twin != id)
      strand_release(strand->first_twin);
   id_pool_give(&strands.pool, id);
}

/* To the engine, the chunks that an implicit task ran are part of it and so in series. Any thread
 * might have run them, though, so they count as parallel with each other and with the task's own
 * code, up to the next barrier or until the task has signalled and then waited. */
static bool in_other_chunk(const Strand *earlier)
{
   const TaskRun *run = model.task->run;
   return earlier->chunk != run->chunk && earlier->number >= run->ordered_up_to;
}

bool strand_is_of_other_work(const Strand *earlier)
{
   const Task *its = earlier->task, *mine = model.task, *implicit = mine->thread_task;
   if (its->thread_task != implicit || implicit->kind != TASK_IMPLICIT || its == mine
       || (its != implicit && its->kind != TASK_EXPLICIT)
       || (mine != implicit && mine->kind != TASK_EXPLICIT))
      return false;
   uint32_t its_chunk = its == implicit ? chunk_number(earlier->chunk) : its->host_chunk;
   uint32_t my_chunk = mine == implicit ? chunk_number(mine->run->chunk) : mine->host_chunk;
   bool joined_by_luck = its != implicit && !its_chunk && mine == implicit
                         && earlier->number < mine->run->joined_by_luck_up_to;
   return (its_chunk != my_chunk || joined_by_luck) && earlier->number >= mine->run->ordered_up_to;
}

/* The engine decides between two tasks, and the chunks decide within one. Order that only the
 * schedule gave, between a pool's jobs or one thread's pieces of work, does not count. */
Relation strand_relate(Strand *earlier)
{
   SF_ASSERT(earlier->references && earlier->number <= strands.era);
   earlier->related_to = strands.era;
   if (earlier->task == model.task
          ? !in_other_chunk(earlier)
          : model.engine->precedes(earlier->step, model.task->order)
               && !(model.task->named_job && named_jobs_are_apart(earlier)))
      earlier->relation = strand_is_of_other_work(earlier) ? RELATION_SAME_THREAD : RELATION_BEFORE;
   else if (earlier->thread == model.thread->id)
      earlier->relation = RELATION_SAME_THREAD;
   else
      earlier->relation = RELATION_PARALLEL;
   return earlier->relation;
}

/* Climbs past the tasks that have been joined, to the first that still waits in an open scope. A
 * task that runs, or that has a non-tree edge, gives the strand another way out. */
uint64_t strand_sole_join(const Strand *strand)
{
   const Task *task = strand->task;

   for (int climbed = 0; climbed < JOIN_SEARCH_DEPTH; climbed++, task = task->parent) {
      if (task->state != TASK_ENDED || task->has_non_tree_edge || !task->child_scope)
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
