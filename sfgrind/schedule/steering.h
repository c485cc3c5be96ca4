/* Spreading a pool's jobs over its workers.
 *
 * Valgrind runs one thread for long turns, so one worker may take every job, and then nothing
 * races. A thread that has just learnt something under a lock may have taken a job, so it lets the
 * others run.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_SCHEDULE_STEERING_H
#define SFGRIND_SCHEDULE_STEERING_H

#include "tool/valgrind_api.h"

/* Valgrind runs a new thread at once, where a real machine lets its creator go on. The creator or
 * its next thread might then learn, from a lock that it takes, of all that this one has done. Other
 * threads may run during the call. */
void steering_at_thread_start(void);
/* The thread has woken another, which may have been waiting for its lock. The same holds. */
void steering_after_wake(void);
/* To be called when a section has ended. */
void steering_after_unlock(void);

#endif
