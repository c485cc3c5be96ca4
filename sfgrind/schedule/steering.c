/* Ending a thread's turn early.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "schedule/steering.h"
#include "model/locks/lock.h"
#include "process/thread.h"

enum {
   STARTS_WITH_PAUSE = 2,
   HAND_OVERS_WITH_PAUSE = 3,
   HAND_OVERS_ALONE_WITH_PAUSE = 16,
   HAND_OVERS_STEERED = 200,
   PAUSES_IN_A_RUN = 80,
   PAUSE_MILLISECONDS = 2
};
/* Enough for the unlock itself. */
enum { BLOCKS_LEFT = 12, FEWEST_THREADS = 3 };

/* No other thread can run meanwhile, but those that are ready can line up. */
static void let_others_line_up(void)
{
   static UInt pauses;
   if (pauses++ < PAUSES_IN_A_RUN)
      VG_(poll)(NULL, 0, PAUSE_MILLISECONDS);
}

static void end_turn_soon(void)
{
   /* The core counts a turn's blocks down in the thread's registers. */
   UInt left;
   enum { COUNTER = offsetof(VexGuestAMD64State, host_EvC_COUNTER) };
   VG_(get_shadow_regs_area)(running_thread->tid, (UChar *)&left, 0, COUNTER, sizeof left);
   left = SF_MIN(left, (UInt)BLOCKS_LEFT);
   VG_(set_shadow_regs_area)(running_thread->tid, 0, COUNTER, sizeof left, (const UChar *)&left);
}

void steering_at_thread_start(void)
{
   enum { MOST_TURNS_GIVEN = 16 };
   if (!model.task || model.task->kind != TASK_THREAD)
      return;
   /* A yield leaves the model with whichever thread ran last. */
   const Task *task = model.task;
   ThreadId creator_id = running_thread->creator;
   /* Until its creator leaves the section, or waits in it, its verdicts are on loan. */
   for (Int turn = 0; turn < STARTS_WITH_PAUSE && locks_are_lent_to(task); turn++) {
      let_others_line_up();
      VG_(vg_yield)();
   }
   uint32_t made = 0;
   for (Int turn = 0; turn < MOST_TURNS_GIVEN; turn++) {
      const ToolThread *creator = thread_at(creator_id);
      if (!creator
          || (!creator->is_in_clone && (creator->is_in_kernel || creator->threads_made == made)))
         return;
      made = creator->threads_made;
      if (turn < STARTS_WITH_PAUSE || creator->is_in_clone)
         let_others_line_up();
      VG_(vg_yield)();
   }
}

void steering_after_wake(void)
{
   /* An OpenMP thread also wakes others at each barrier. */
   bool hands_over =
      model.task && (model.task->kind == TASK_THREAD || running_thread->is_unlocking);
   running_thread->is_unlocking = false;
   if (!hands_over || running_thread->wakes++ >= HAND_OVERS_WITH_PAUSE)
      return;
   let_others_line_up();
   VG_(vg_yield)();
}

void steering_after_unlock(void)
{
   /* Threads that start together register themselves under a lock, and should do so together. */
   if ((!model.has_learnt && running_thread->hand_overs >= HAND_OVERS_WITH_PAUSE) || !model.task)
      return;
   model.has_learnt &= model.task->run->locks != NULL;
   if (model.task->kind != TASK_THREAD || running_thread->hand_overs >= HAND_OVERS_STEERED
       || VG_(count_living_threads)() < FEWEST_THREADS)
      return;
   /* On a busy machine, the others take longer to wake. */
   static uint32_t last_thread;
   bool is_alone = last_thread == model.thread->id;
   last_thread = model.thread->id;
   if (running_thread->hand_overs++
       < (is_alone ? HAND_OVERS_ALONE_WITH_PAUSE : HAND_OVERS_WITH_PAUSE))
      let_others_line_up();
   end_turn_soon();
}
