/* Taking over from a lock's earlier readers.
 *
 * A section that overwrites what an earlier one read, as when it unlinks an object, would have kept
 * that one away from the object had it come first. So what follows it does not race with accesses
 * inside the lock's earlier sections. It is no edge: what those did outside the lock stays
 * unordered.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/lock_parts.h"

enum { TAKEOVERS_KEPT = 64 };

/* The last time that one task did so. A lock's list has the latest first. */
struct Takeover {
   Takeover *older;
   uint64_t task_number, era;
   uintptr_t address;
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

static Section *section_to_take_over(const Section *reader)
{
   Section *mine = reader->released.order ? section_of(model.task, reader->lock->key) : NULL;
   return mine && !mine->took_over && sections_exclude(mine, reader) ? mine : NULL;
}

static void add_takeover(Lock *lock, uintptr_t address)
{
   Takeover **link = &lock->takeovers;
   for (int kept = 1; *link && kept < TAKEOVERS_KEPT && (*link)->task_number != model.task->number;
        kept++)
      link = &(*link)->older;
   if (*link)
      drop_takeover(link);
   Takeover *takeover = port_take(&takeovers);
   *takeover = (Takeover){lock->takeovers, model.task->number, strands_begun(), address,
                          model.engine->step(model.task->order)};
   lock->takeovers = takeover;
}

void lockset_take_over(const Lockset *reader, uintptr_t address)
{
   for (uint32_t i = 0; i < lockset_count(reader); i++) {
      Section *mine = section_to_take_over(reader->section[i]);
      Lock *lock = mine && !mine->lock->forgotten ? mine->lock : NULL;
      if (lock) {
         mine->took_over = true;
         add_takeover(lock, address);
      }
   }
}

uintptr_t locks_were_taken_over(const Strand *earlier)
{
   for (uint32_t i = 0; i < lockset_count(earlier->locks); i++) {
      const Lock *lock = earlier->locks->section[i]->lock;
      for (const Takeover *takeover = lock->takeovers; takeover && takeover->era > earlier->number;
           takeover = takeover->older)
         if (model.engine->precedes(takeover->step, model.task->order))
            return takeover->address;
   }
   return 0;
}

void lock_forget_takeovers(Lock *lock)
{
   while (lock->takeovers)
      drop_takeover(&lock->takeovers);
}
