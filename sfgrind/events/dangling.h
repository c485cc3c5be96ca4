/* Frames that die before a thread or an OpenMP task that may have been handed them.
 *
 * A return writes its frame, but history cannot keep that write until the task runs, since the
 * stack is soon used again. So each such task remembers the frames, and its accesses are held
 * against them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_EVENTS_DANGLING_H
#define SFGRIND_EVENTS_DANGLING_H

#include "model/task.h"
#include "process/site.h"

/* The running thread has declared a task at this stack pointer. */
void dangling_note_child(const Task *child, Addr sp);
void dangling_note_return(Range frame, Addr ip);
void dangling_forget_thread(void);

/* For a task that has dead frames. */
void dangling_check_access(Addr address, SiteId site);
/* To be called before an explicit task ends. */
void dangling_forget_task(Task *task);

/* Where the running task's dead frames start, if they lie where its own would; else 0. The preload
 * then runs it below them, since an address that was in both could be told from neither. */
Addr dangling_start_in_the_way(void);

#endif
