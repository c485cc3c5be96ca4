/* Storage that a task gets from the thread that happens to run it. Two tasks that meet there on
 * one thread would not have met on two, so they do not race.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_VERDICT_THREAD_BOUND_H
#define SFGRIND_VERDICT_THREAD_BOUND_H

#include "model/strand.h"

/* For two that ran on the running thread. The answer holds from `address` up to `*end`. */
bool is_thread_bound(const Strand *earlier, const Task *later, uintptr_t address, uintptr_t *end);

/* A quick test that spares most annotated programs the one above. */
static inline bool may_be_thread_bound(const Task *earlier, const Task *later, Range range)
{
   const Range *tls = &model.thread->tls;
   return earlier->thread_task != model.root || later->thread_task != model.root
          || model.root->run->thread != model.thread
          || (earlier->awareness.used_tls && later->awareness.used_tls)
          || (earlier->awareness.asked_number && later->awareness.asked_number)
          || (range.start < tls->end && range.end > tls->start);
}

#endif
