/* Following the running thread's stack pointer.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "events/frames.h"
#include "errors/notes.h"
#include "events/dangling.h"
#include "history/history.h"
#include "model/sync_object.h"
#include "process/site.h"
#include "process/stack.h"
#include "process/thread.h"

/* The red zone, and the return address of a call that the instrumented code does not note. */
enum { BELOW_SP = VG_STACK_REDZONE_SZB + 16 };

Addr stack_floor = UINTPTR_MAX, stack_low_water = UINTPTR_MAX;

/* How far below `sp` frames may have been left unseen. */
static Addr deepest_frame(Addr sp)
{
   /* Too little could leave a dead frame's history, and too much loses that of other data. */
   enum { USUAL_DEPTH = 16 << 10 };
   Addr start = running_thread->stack.start;
   return running_thread->stack_kind == STACK_UNBOUNDED ? SF_MAX(start, sp - USUAL_DEPTH) : start;
}

/* A low water mark beyond the stack is from a visit to another. */
static Addr lowest_use(Addr sp)
{
   Addr low = SF_MIN(stack_low_water, sp) - BELOW_SP;
   return low >= running_thread->stack.start ? low : deepest_frame(sp);
}

static void follow_stack_switch(Addr sp)
{
   static bool is_said;
   Range last = running_thread->stack;
   running_thread->stack = stack_around(sp, &running_thread->stack_kind);
   /* The C library starts a child process on a stack of its own. */
   if (running_thread->stack_kind == STACK_UNBOUNDED && !is_said && model_is_parallel()
       && code_class(VG_(get_IP)(running_thread->tid)) != CODE_SYSTEM) {
      is_said = true;
      not_checked("races in and next to stacks that the program switches to without makecontext, "
                  "since their bounds are not known");
   }
   if (SF_LIKELY(last.start == running_thread->stack.start
                 && last.end == running_thread->stack.end))
      return;
   stack_floor = last.end ? SF_MIN(deepest_frame(sp), lowest_use(sp)) : sp;
   stack_low_water = last.end ? UINTPTR_MAX : stack_low_water;
}

static Addr live_stack_end(void)
{
   Addr sp = VG_(get_SP)(running_thread->tid);
   follow_stack_switch(sp);
   stack_floor = SF_MIN(stack_floor, sp);
   return sp;
}

/* What functions that have returned left behind is this task's own, so no object is among it. */
static void clear_low_water(Addr sp)
{
   history_forget((Range){lowest_use(sp), sp});
   stack_low_water = UINTPTR_MAX;
}

void stack_note_use(void)
{
   Addr sp = live_stack_end();
   if (stack_low_water < sp)
      clear_low_water(sp);
}

void stack_clear_low_water(void)
{
   Addr sp = VG_(get_SP)(running_thread->tid);
   if (stack_low_water >= sp || !range_holds(running_thread->stack, sp))
      return;
   clear_low_water(sp);
   /* The floor stays where it is, so this must stand for the live frames below that. */
   stack_low_water = sp;
}

static void raise_floor(Addr sp)
{
   if (stack_floor < sp || stack_low_water < sp)
      clear_low_water(SF_MIN(stack_floor, sp));
   if (stack_floor < sp) {
      history_forget((Range){stack_floor, sp});
      sync_objects_forget((Range){stack_floor, sp});
      if (running_thread->stack_kind == STACK_OF_THREAD)
         stack_forget_declared((Range){stack_floor, sp});
   }
   stack_floor = sp;
}

void stack_clear_below_sp(void)
{
   Addr sp = live_stack_end();
   stack_low_water = SF_MIN(stack_low_water, sp - 1);
   raise_floor(sp);
}

void stack_on_return(Addr sp, ReturnAction *action, UWord argument)
{
   if (!running_thread->returns)
      running_thread->returns =
         VG_(newXA)(VG_(malloc), "returns", VG_(free), sizeof(PendingReturn));
   VG_(addToXA)(running_thread->returns, &(PendingReturn){sp, action, argument});
   stack_note_use();
   stack_floor = SF_MIN(stack_floor, sp);
}

static Word pending_count(void)
{
   return running_thread->returns ? VG_(sizeXA)(running_thread->returns) : 0;
}

const PendingReturn *stack_next_return(void)
{
   Word count = pending_count();
   return count ? VG_(indexXA)(running_thread->returns, count - 1) : NULL;
}

static void run_next_return(void)
{
   PendingReturn pending = *stack_next_return();
   VG_(dropTailXA)(running_thread->returns, 1);
   pending.action(pending.argument);
   thread_note_task();
}

void stack_return_through(ReturnAction *action)
{
   for (Word i = pending_count(); i-- > 0;)
      if (((PendingReturn *)VG_(indexXA)(running_thread->returns, i))->action == action) {
         while (pending_count() > i)
            run_next_return();
         return;
      }
}

static bool on_alternate_stack(Addr sp)
{
   Addr start = VG_(thread_get_altstack_min)(running_thread->tid);
   return sp - start < VG_(thread_get_altstack_size)(running_thread->tid);
}

void stack_note_handing_over(const Task *child)
{
   dangling_note_child(child, live_stack_end());
}

/* A task that was opened by brackets, or is a call, has its own variables in such a frame. */
static bool was_handed_frame(const Strand *other)
{
   /* Brackets that were left open leave their task to return from its parent's functions. */
   if (model.task->had_brackets && other->thread == model.thread->id && other->task->run)
      return false;
   return other->task != model.task && other->task->kind != TASK_CALL
          && !(other->task->had_brackets && other->thread == model.thread->id);
}

/* Like a free, this writes the frame. dangling.c keeps the write for tasks that have yet to end. */
static void end_own_frame(Range frame, Addr ip)
{
   dangling_note_return(frame, ip);
   frame = history_find_unordered(frame, was_handed_frame);
   SizeT size = frame.end - frame.start;
   if (size)
      history_access(&(Access){.address = frame.start,
                               .size = size,
                               .site = site_for_return(ip, size),
                               .is_write = true});
}

void stack_frames_died(Addr sp, Addr ip)
{
   if (running_thread->in_handlers && on_alternate_stack(sp))
      return;
   follow_stack_switch(sp);
   for (const PendingReturn *next;
        (next = stack_next_return()) && next->sp < sp && next->sp >= running_thread->stack.start;)
      run_next_return();
   if (ip && stack_floor < sp && stack_floor > running_thread->stack.start && thread_is_checked()
       && !thread_ignores(true) && running_thread->stack_kind != STACK_UNBOUNDED)
      end_own_frame((Range){stack_floor, sp}, ip);
   raise_floor(sp);
   /* Brackets that a runtime opens in a function of its own outlive that function. */
   if (model.task && model.task->run->frame.end && model.task->run->frame.end <= sp
       && model.task->run->frame.start >= running_thread->stack.start) {
      strand_end();
      model.task->run->frame = (Range){0};
   }
}

/* Other threads may write to the red zone of a function that was interrupted. */
void stack_leave_thread(void)
{
   Addr sp = live_stack_end();
   running_thread->floor = SF_MIN(stack_floor, lowest_use(sp));
   stack_low_water = UINTPTR_MAX;
}

void stack_exit_thread(void)
{
   while (pending_count())
      run_next_return();
   if (running_thread->returns)
      VG_(deleteXA)(running_thread->returns);
   dangling_forget_thread();
   stack_clear_below_sp();
   if (running_thread->stack_kind != STACK_UNBOUNDED)
      raise_floor(running_thread->stack.end);
}
