/* What oneTBB's objects in the client's memory say about a task. Their layout is part of libtbb's
 * ABI, since the program's inlined code and the library share them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_EVENTS_TBB_OBJECTS_H
#define SFGRIND_EVENTS_TBB_OBJECTS_H

#include "model/tbb_terms.h"
#include "tool/valgrind_api.h"

/* The address of a wait_context's counter. */
Addr tbb_counter_of(Addr wait_context);
bool tbb_wait_context_is_known(Addr wait_context);
bool tbb_context_is_known(Addr context);
/* The counter of the task_group or flow graph that a task belongs to, or 0. Sets `*construct`.
 * `wait_context` is that of the call which runs the task and waits, or 0. */
Addr tbb_counter_for_task(Addr task, Addr context, Addr wait_context, TbbConstruct *construct);
/* Which algorithm a task is part of. */
TbbConstruct tbb_algorithm_of(Addr task, Addr context);
/* Whether the task is one of parallel_reduce or parallel_scan, on whosever behalf. */
TbbConstruct tbb_pattern_of(Addr task, Addr context);
/* Whether the task's code is libtbb's own. */
bool tbb_task_is_internal(Addr task);
/* The running thread's stack, from the program's call into TBB's headers on; NULL if TBB
 * acts on its own. */
ExeContext *tbb_call_stack(void);

#endif
