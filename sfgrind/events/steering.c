/* Ending a thread's turn early.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "events/steering.h"
#include "client/thread.h"

enum {
   HAND_OVERS_WITH_PAUSE = 3,
   HAND_OVERS_STEERED = 200,
   PAUSES_IN_A_RUN = 60,
   PAUSE_MILLISECONDS = 2
};
/* Enough for the unlock itself. */
enum { BLOCKS_LEFT = 12, FEWEST_THREADS = 3 };

void steering_after_unlock(void)
{
   static UInt pauses;
   if (!model.has_learnt || !model.task || model.task->run->locks)
      return;
   model.has_learnt = false;
   if (model.task->kind != TASK_THREAD || running_thread->hand_overs >= HAND_OVERS_STEERED
       || VG_(count_living_threads)() < FEWEST_THREADS)
      return;
   /* No other thread can run meanwhile, but those that were woken can line up. */
   if (running_thread->hand_overs++ < HAND_OVERS_WITH_PAUSE && pauses++ < PAUSES_IN_A_RUN)
      VG_(poll)(NULL, 0, PAUSE_MILLISECONDS);
   /* The core counts a turn's blocks down in the thread's registers. */
   UInt left;
   enum { COUNTER = offsetof(VexGuestAMD64State, host_EvC_COUNTER) };
   VG_(get_shadow_regs_area)(running_thread->tid, (UChar *)&left, 0, COUNTER, sizeof left);
   left = SF_MIN(left, (UInt)BLOCKS_LEFT);
   VG_(set_shadow_regs_area)(running_thread->tid, 0, COUNTER, sizeof left, (const UChar *)&left);
}
