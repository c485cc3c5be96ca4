/* From the form of an atomic instruction to its edges.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "instrument/atomic_access.h"
#include "analysis/questions.h"
#include "events/frames.h"
#include "instrument/access.h"
#include "kernel/signal.h"
#include "model/locks/lock.h"
#include "model/wait_group.h"
#include "model/worksharing.h"
#include "process/thread.h"
#include "schedule/steering.h"
#include "verdict/library.h"

/* OpenMP's atomics are relaxed unless the program says otherwise, and a binary does not show that.
 * So there, only the shapes of locks, flags, reference counts and barriers acquire. */
static bool is_relaxed(UWord form)
{
   TaskKind kind = model.task->kind;
   return !(form & ATOMIC_FROM_LIBRARY)
          && (kind == TASK_IMPLICIT || kind == TASK_EXPLICIT || kind == TASK_TEAM);
}

static unsigned atomic_effects(UWord form, unsigned result, UWord found, UWord expected,
                               UWord stored)
{
   bool relaxed = is_relaxed(form);
   unsigned swap = ATOMIC_SWAPS | (stored > found ? ATOMIC_RAISES : 0) | ATOMIC_ACQUIRES
                   | ATOMIC_RELEASES | (found != stored ? ATOMIC_TAKES : ATOMIC_CHANGES_NOTHING)
                   | (!found && stored && result & RESULT_DECIDES_BRANCH ? ATOMIC_LOCKS : 0)
                   | (found && !stored ? ATOMIC_CLEARS : 0);
   switch (form & ATOMIC_OPERATION_MASK) {
   case ATOMIC_STORE:
      return ATOMIC_RELEASES | ATOMIC_CLEARS;
   case ATOMIC_EXCHANGE:
      return result & RESULT_USED ? swap : ATOMIC_RELEASES | ATOMIC_CLEARS | ATOMIC_SWAPS;
   case ATOMIC_COMPARE_EXCHANGE:
      if (relaxed && result & RESULT_IS_REAL)
         return 0;
      return found == expected ? swap : ATOMIC_SWAPS | ATOMIC_ACQUIRES;
   default: {
      bool acquires = (found == 1 && stored == 0)
                      || result & (relaxed ? RESULT_TESTED_FOR_EQUALITY : RESULT_USED);
      return ATOMIC_RELEASES | (acquires ? ATOMIC_ACQUIRES : 0) | (stored ? 0 : ATOMIC_CLEARS)
             | (found == 2 && stored == 1 ? ATOMIC_LEAVES_ONE : 0);
   }
   }
}

void access_atomic(Addr address, const Site *site, UWord form, UWord found, UWord expected,
                   UWord stored)
{
   if (running_thread->in_handlers && site->class <= CODE_TEMPLATE)
      signal_handler_stores(address, site->size);
   if (!model.task || model.task->run->ignoring || !checking_enabled)
      return;
   UWord operation = form & ATOMIC_OPERATION_MASK;
   /* While there is one task, only the taking of a lock matters. */
   if (!model_is_parallel() && (found || !stored || operation == ATOMIC_ARITHMETIC))
      return;
   unsigned result = operation == ATOMIC_STORE ? 0 : result_uses(site->ip);
   unsigned effects = atomic_effects(form, result, found, expected, stored);
   /* Only the lower half of a double word is told. */
   if (site->size > sizeof(UWord))
      effects &= ~(unsigned)(ATOMIC_SWAPS | ATOMIC_LOCKS | ATOMIC_CLEARS | ATOMIC_CHANGES_NOTHING);
   /* Only a wait acquires from the counter of a group. */
   if (site->size == sizeof(uint64_t) && wait_group_find(address))
      effects &= ~ATOMIC_ACQUIRES;
   if (site->nature.object == OBJECT_ATOMIC)
      effects |= ATOMIC_DEDICATES;
   Access access = {.address = address, .size = site->size};
   if (!model_is_parallel()) {
      /* A lock that is taken now may be released by a plain store once there are other tasks. */
      if (!(effects & ATOMIC_TAKES))
         return;
      effects &= ATOMIC_DEDICATES | ATOMIC_SWAPS | ATOMIC_TAKES;
   } else if (!thread_is_checked() || !access_describe(&access, address, site)
              || range_holds(access.unchecked, address) || is_library_count(address, site)) {
      return;
   } else if (operation == ATOMIC_ARITHMETIC && result & RESULT_USED) {
      worksharing_note_claim();
   }
   if (range_holds(running_thread->stack, address))
      stack_note_use();
   bool only_counts = operation == ATOMIC_ARITHMETIC && !(effects & ATOMIC_ACQUIRES);
   running_thread->unacquired = only_counts ? (Range){address, address + site->size} : (Range){0};
   if (only_counts && effects == ATOMIC_RELEASES && is_relaxed(form) && history_tally(&access))
      return;
   uint32_t held = lockset_count(model.task->run->locks);
   history_atomic(&access, effects);
   /* Other sections may be open for good, on words that are only flags. */
   if (lockset_count(model.task->run->locks) < held
       || (model.has_learnt && !model.task->run->locks))
      steering_after_unlock();
}

void access_fence(void)
{
   Range counter = running_thread->unacquired;
   if (counter.end && thread_is_checked())
      history_atomic(&(Access){.address = counter.start, .size = counter.end - counter.start},
                     ATOMIC_ACQUIRES);
   running_thread->unacquired = (Range){0};
}
