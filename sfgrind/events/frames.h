/* Frames that die lose their history (RULE_DEAD_FRAME).
 *
 * The simple model clears each frame as it returns. That is put off for a frame that holds nothing
 * but the running strand's own accesses, until the next request or change of task. A frame that was
 * live at such an event may hold more. The lowest of those is the floor: the instrumented code
 * compares the stack pointer with it on each return or long jump, and most pass at no further cost.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_EVENTS_FRAMES_H
#define SFGRIND_EVENTS_FRAMES_H

#include "model/task.h"
#include "tool/valgrind_api.h"

/* The running thread's. The instrumented code lowers the second along with the stack pointer. */
extern Addr stack_floor, stack_low_water;

/* Called by the instrumented code when `sp` has risen above the floor. `ip` is that of the return
 * if the frame is one of the program's own, and else 0. */
void stack_frames_died(Addr sp, Addr ip);
/* The running task has declared one that does not run at once, and may have handed it a frame. */
void stack_note_handing_over(const Task *child);
/* Something may now be recorded about the live frames. */
void stack_note_use(void);
/* Clears only what functions that have returned left below the stack pointer. */
void stack_clear_low_water(void);
/* A task begins or ends here: what its callees, or the last one's, left below is dead. */
void stack_clear_below_sp(void);

/* Runs `action` once the stack pointer has risen above `sp`. Actions nest like frames. */
typedef void ReturnAction(UWord argument);
typedef struct {
   Addr sp;
   ReturnAction *action;
   UWord argument;
} PendingReturn;

void stack_on_return(Addr sp, ReturnAction *action, UWord argument);
/* The innermost pending action, or NULL. */
const PendingReturn *stack_next_return(void);
/* Runs the pending actions up to and including the innermost `action`, if there is one. */
void stack_return_through(ReturnAction *action);

void stack_leave_thread(void);
void stack_exit_thread(void);

#endif
