/* Sets of finished tasks: those whose ends precede a step by way of gets or dependences.
 *
 * Whatever follows a task follows all in that task's own set. So tasks are numbered along chains,
 * each extending that of a task it follows, and a set is a shared clock over the chains.
 * All zero is the empty set.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ORDER_FINISHED_H
#define SFGRIND_ORDER_FINISHED_H

#include "order/clock.h"

typedef struct {
   Clock clock;
   uint32_t chain; /* the one to try to extend */
} Finished;

/* All zero until the task has finished. */
typedef struct {
   uint32_t chain, tick;
} FinishedName;

/* A chain that is the caller's alone. */
uint32_t finished_new_chain(void);
/* Names the task whose own set this is, and adds it. */
FinishedName finished_add_self(Finished *set);
void finished_merge(Finished *set, Finished other);
void finished_clear(Finished *set);

static inline bool finished_has(Finished set, FinishedName task)
{
   return task.tick && clock_tick(set.clock, task.chain) >= task.tick;
}

#endif
