/* When a lock orders.
 *
 * The simple model is that it never does: sections only exclude each other, and which came first is
 * luck. A section departs from that, and follows an earlier one's release, where the other order
 * would have made a different run or could not have happened:
 *  - It learns a value that the earlier one wrote. History finds that out: lockset_follow_writer.
 *  - The earlier acquire precedes it or its end, as when the lock was held across a barrier. Only a
 * section that an edge left (it is "exposed") can be known so, and the latest few of those are
 * kept.
 *  - The earlier one was ended by another task than its holder, which uses the lock as a signal.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/locks/lock_parts.h"
#include "model/locks/word_lock.h"

static bool may_order(const Section *section)
{
   return !section->lock->forgotten && section->mode != LOCK_ISOLATING
          && model.lock_order == LOCK_ORDER_DATA;
}

static void follow_known_sections(Task *task, const Section *section)
{
   const Lock *lock = section->lock;
   for (int i = 0; i < EXPOSED_SECTIONS_KEPT && lock->exposed[i]; i++) {
      Section *earlier = lock->exposed[i];
      if (sections_exclude(earlier, section)
          && model.engine->precedes(earlier->acquired, task->order)
          && !edge_is_seen(task, &earlier->released))
         edge_wait(task, &earlier->released);
   }
}

static void keep_exposed(Lock *lock, Section *section)
{
   section_release(lock->exposed[EXPOSED_SECTIONS_KEPT - 1]);
   for (int i = EXPOSED_SECTIONS_KEPT - 1; i > 0; i--)
      lock->exposed[i] = lock->exposed[i - 1];
   lock->exposed[0] = section_hold(section);
}

void section_order_acquire(Task *task, Section *section)
{
   if (!may_order(section))
      return;
   /* Access sets do not tell whose value a section reads, so it may be anyone's. */
   edge_wait(task, model.engine->checks_at_joins ? &section->lock->all_releases
                                                 : &section->lock->releases_by_others);
   follow_known_sections(task, section);
   section_follow_lenders(task, section);
   section->acquired = model.engine->step(task->order);
}

void section_order_release(Task *releaser, Section *section)
{
   if (!may_order(section))
      return;
   /* It may have come to know of one meanwhile, through an atomic. */
   if (section->lock->exposed[0] && !section->given_back_by_another) {
      word_acquire_deferred(releaser);
      follow_known_sections(releaser, section);
   }
   edge_signal(releaser, &section->released);
   edge_signal(releaser, &section->lock->all_releases);
   if (section->given_back_by_another)
      edge_signal(releaser, &section->lock->releases_by_others);
   else if (section->exposed && section->released.order)
      keep_exposed(section->lock, section);
}

void lock_forget_order(Lock *lock)
{
   edge_clear(&lock->all_releases);
   edge_clear(&lock->releases_by_others);
   for (int i = 0; i < EXPOSED_SECTIONS_KEPT; i++)
      section_release(lock->exposed[i]);
}

void locks_note_outgoing_edge(Task *task)
{
   for (uint32_t i = 0; i < task->run->locks->count; i++)
      task->run->locks->section[i]->exposed = true;
}

static const Section *ordering_section(const Lockset *writer, uint32_t index)
{
   const Lockset *mine = model.task->run->locks;
   const Section *theirs = writer->section[index];
   for (uint32_t j = 0; j < lockset_count(mine) && theirs->released.order; j++)
      if (sections_exclude(theirs, mine->section[j]))
         return theirs;
   return NULL;
}

bool lockset_follow_writer(const Lockset *writer)
{
   bool followed = false;
   for (uint32_t i = 0; i < lockset_count(writer); i++) {
      const Section *section = ordering_section(writer, i);
      followed |= section && edge_wait(model.task, &section->released);
   }
   model.has_learnt |= followed;
   return followed;
}
