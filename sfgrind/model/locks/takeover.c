/* Taking over from a lock's earlier readers.
 *
 * A section that overwrites what an earlier one read, as when it unlinks an object, would have kept
 * that one away from the object had it come first. So what follows it does not race with accesses
 * inside the lock's earlier sections. So does an atomic store that is followed by a section. It is
 * no edge: what those did outside the lock stays unordered.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/locks/lock_parts.h"

enum { TAKEOVERS_KEPT = 64 };

/* The last time that one task did so. A lock's list has the latest first. */
struct Takeover {
   Takeover *older;
   uint64_t task_number, era;
   Overwrite overwrite;
   OrderStep *step;
};

static PortPool takeovers = PORT_POOL(MEMORY_MODEL, sizeof(Takeover));

static void drop_takeover(Takeover **link)
{
   Takeover *takeover = *link;
   *link = takeover->older;
   model.engine->drop_step(takeover->step);
   port_give(&takeovers, takeover);
}

static void add_takeover(Lock *lock, Overwrite overwrite)
{
   Takeover **link = &lock->takeovers;
   for (int kept = 1; *link && kept < TAKEOVERS_KEPT && (*link)->task_number != model.task->number;
        kept++)
      link = &(*link)->older;
   if (*link)
      drop_takeover(link);
   Takeover *takeover = port_take(&takeovers);
   *takeover = (Takeover){lock->takeovers, model.task->number, strands_begun(), overwrite,
                          model.engine->step(model.task->order)};
   lock->takeovers = takeover;
}

void section_take_over(Section *section, Overwrite overwrite)
{
   if (section->lock->overwritten_by == model.task->number)
      section->lock->overwritten_by = 0;
   if (section->took_over || section->lock->forgotten)
      return;
   /* After a count or a flag, an unlinking in the same section still has more to say. */
   section->took_over = overwrite.unlinks;
   add_takeover(section->lock, overwrite);
}

void lockset_take_over(const Lockset *reader, Overwrite overwrite)
{

   for (uint32_t i = 0; i < lockset_count(reader); i++) {
      const Section *theirs = reader->section[i];
      Section *mine = section_of(model.task, theirs->lock->key);
      if (mine && theirs->released.order && sections_exclude(mine, theirs)) {
         section_take_over(mine, overwrite);
      } else if (!mine && overwrite.is_atomic && model.lock_order == LOCK_ORDER_DATA) {
         theirs->lock->overwritten_by = model.task->number;
         theirs->lock->overwritten = overwrite;
      }
   }
}

Overwrite locks_were_taken_over(const Strand *earlier)
{
   for (uint32_t i = 0; i < lockset_count(earlier->locks); i++) {
      const Lock *lock = earlier->locks->section[i]->lock;
      for (const Takeover *takeover = lock->takeovers; takeover && takeover->era > earlier->number;
           takeover = takeover->older)
         if (model.engine->precedes(takeover->step, model.task->order))
            return takeover->overwrite;
   }
   return (Overwrite){0};
}

void lock_forget_takeovers(Lock *lock)
{
   while (lock->takeovers)
      drop_takeover(&lock->takeovers);
}
