/* Threads as they start, take turns and end.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_EVENTS_THREADS_H
#define SFGRIND_EVENTS_THREADS_H

#include "process/thread.h"

void threads_register(void);
void threads_start(void);
/* Every callback from Valgrind's core starts with this. */
void thread_switch_to(ThreadId tid);

/* Reports the annotated tasks, finishes and blocks that any thread has left open. */
void threads_report_open_annotations(void);

#endif
