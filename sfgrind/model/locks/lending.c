/* Tasks that are forked inside a section.
 *
 * What such a task does before the section ends, as a join or a wait inside it shows, it does under
 * the lock without holding it: as the threads of a parallel region in a critical section do, it
 * excludes other sections, but not its siblings. The simple model would put the lock in its lockset
 * and undo that for what outlives the section. Here nothing is done until an access of its own
 * conflicts with one under the same lock. If its lender is still in the section, that is a loan,
 * which the verdict keeps until the section's end shows whether it was good.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/locks/lock_parts.h"

enum { OUTER_LENDERS_SEARCHED = 8 };

struct Borrower {
   Borrower *next;
   Task *task;
};

static PortPool borrowers = PORT_POOL(MEMORY_MODEL, sizeof(Borrower));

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

Coverage section_coverage(const Section *section, const Strand *borrower)
{
   if (section->depth)
      return COVERAGE_OPEN;
   bool is_inside = model.engine->edge_has && section->released.order
                       ? model.engine->edge_has(section->released.order, borrower->step)
                       : !section->outlived;
   return is_inside ? COVERAGE_INSIDE : COVERAGE_OUTSIDE;
}

bool locks_are_lent_to(const Task *task)
{
   for (uint32_t i = 0; i < lockset_count(task->borrowed); i++)
      if (task->borrowed->section[i]->depth)
         return true;
   return false;
}

/* `borrower` is NULL if the earlier strand held the set itself. */
static Loan loan_between(const Lockset *theirs, const Strand *borrower, const Lockset *mine)
{
   for (uint32_t i = 0; i < lockset_count(theirs); i++)
      for (uint32_t j = 0; j < lockset_count(mine); j++) {
         Section *earlier = theirs->section[i], *later = mine->section[j];
         if (earlier != later && sections_exclude(earlier, later) && later->depth
             && !(borrower && section_coverage(earlier, borrower) == COVERAGE_OUTSIDE))
            return (Loan){earlier, mine == model.task->run->locks ? NULL : later};
      }
   return (Loan){0};
}

static Loan loan_against(const Lockset *theirs, const Strand *their_borrower)
{
   Loan loan =
      their_borrower ? loan_between(theirs, their_borrower, model.task->run->locks) : (Loan){0};
   const Task *borrower = model.task;
   int steps = 0;
   for (const Lockset *mine; !loan.earlier && (mine = next_borrowed(&borrower, &steps));)
      loan = loan_between(theirs, their_borrower, mine);
   return loan;
}

Loan locks_find_loan(const Strand *earlier)
{
   Loan loan = loan_against(earlier->locks, NULL);
   const Task *borrower = earlier->task;
   int steps = 0;
   for (const Lockset *theirs; !loan.earlier && (theirs = next_borrowed(&borrower, &steps));)
      loan = loan_against(theirs, earlier);
   return loan;
}

void loan_follow(Loan loan)
{
   edge_wait(model.task, &loan.earlier->released);
}
