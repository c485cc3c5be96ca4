/* Tasks that are forked inside a section.
 *
 * One that is also joined there works under the lock without holding it: as the threads of a
 * parallel region in a critical section do, it excludes other sections, but not its siblings. The
 * simple model would put the lock in its lockset and undo that if it outlives the section. Here
 * nothing is done until an access of its own conflicts with one under the same lock. The later of
 * the two then follows the earlier one's section.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/lock_parts.h"

enum { OUTER_LENDERS_SEARCHED = 8 };

struct Borrower {
   Borrower *next;
   Task *task;
};

static PortPool borrowers = PORT_POOL(MEMORY_MODEL, sizeof(Borrower));
static bool lent_in_error;

static bool is_open(const Section *section)
{
   return section->depth != 0;
}

/* Returns whether the first of the list was joined. */
static bool drop_borrower(Section *section)
{
   Borrower first = *section->borrowers;
   port_give(&borrowers, section->borrowers);
   section->borrowers = first.next;
   bool joined = task_is_joined(first.task);
   task_release(first.task);
   return joined;
}

void locks_lend(Task *parent, Task *child)
{
   Lockset *held = parent->run->locks;
   for (uint32_t i = 0; i < lockset_count(held); i++) {
      Section *section = held->section[i];
      while (section->borrowers && task_is_joined(section->borrowers->task))
         drop_borrower(section);
      Borrower *borrower = port_take(&borrowers);
      *borrower = (Borrower){section->borrowers, task_hold(child)};
      section->borrowers = borrower;
   }
   child->borrowed = lockset_hold(held ? held : parent->borrowed);
}

void section_end_lending(Section *section)
{
   section->depth = 0;
   while (section->borrowers)
      section->outlived |= !drop_borrower(section);
   lent_in_error |= section->outlived && section->was_lent;
}

bool locks_were_lent_in_error(void)
{
   return lent_in_error;
}

/* The borrowed sets around a task, the innermost first. `*task` moves outwards. */
static const Lockset *next_borrowed(const Task **task, int *steps)
{
   const Lockset *set = *task ? (*task)->borrowed : NULL;
   while (*task && (*task)->borrowed == set && set && ++*steps <= OUTER_LENDERS_SEARCHED)
      *task = (*task)->parent;
   if (*steps > OUTER_LENDERS_SEARCHED)
      *task = NULL;
   return set;
}

/* A borrower that takes the lock itself must have waited for its lender to give it back. */
void section_follow_lenders(Task *task, const Section *section)
{
   const Task *borrower = task;
   int steps = 0;
   for (const Lockset *set; (set = next_borrowed(&borrower, &steps));)
      for (uint32_t i = 0; i < set->count; i++)
         if (sections_exclude(set->section[i], section))
            edge_wait(task, &set->section[i]->released);
}

static bool order_after(const Lockset *theirs, bool theirs_is_borrowed, const Lockset *mine,
                        bool mine_is_borrowed)
{
   for (uint32_t i = 0; i < lockset_count(theirs); i++)
      for (uint32_t j = 0; j < lockset_count(mine); j++) {
         Section *earlier = theirs->section[i], *later = mine->section[j];
         if (earlier == later || !sections_exclude(earlier, later)
             || (theirs_is_borrowed && earlier->outlived) || !is_open(later))
            continue;
         later->was_lent |= mine_is_borrowed;
         edge_wait(model.task, &earlier->released);
         return true;
      }
   return false;
}

static bool order_after_set(const Lockset *theirs, bool is_borrowed)
{
   if (is_borrowed && order_after(theirs, true, model.task->run->locks, false))
      return true;
   const Task *borrower = model.task;
   int steps = 0;
   for (const Lockset *mine; (mine = next_borrowed(&borrower, &steps));)
      if (order_after(theirs, is_borrowed, mine, true))
         return true;
   return false;
}

bool locks_order_borrower(Strand *earlier)
{
   if (order_after_set(earlier->locks, false))
      return true;
   const Task *borrower = earlier->task;
   int steps = 0;
   for (const Lockset *theirs; (theirs = next_borrowed(&borrower, &steps));)
      if (order_after_set(theirs, true))
         return true;
   return false;
}
