/* What a call does to the origins of values, and what its callee starts with.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ANALYSIS_ORIGIN_CALLS_H
#define SFGRIND_ANALYSIS_ORIGIN_CALLS_H

#include "analysis/origin_machine.h"

/* A function, and what is known on entry to it. */
typedef struct {
   Addr function;
   Machine machine;
   UWord in_task; /* it is an explicit task's, or called from one */
} Activation;

Activation activation_of_region(Addr function);

/* Takes `machine` from the end of a block that calls or jumps to `target` to after the return.
 * Returns the function that the call runs, as a task's or directly, or one with the address 0. */
Activation machine_call(Machine *machine, Addr target, const HChar *name, bool in_task);

/* Whether a jump to this function starts a task, and so is to be taken as a call. */
bool callee_starts_task(const HChar *name);

#endif
