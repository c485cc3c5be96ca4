/* Jobs of a pool that is known only by the function that runs each job.
 *
 * Such a job is a task that its worker forks and then gets, so everything outside jobs keeps the
 * order that the pool's own locks and atomics give. Between two jobs, most of that order is luck:
 * who took which, and when. So one job precedes another only if it also precedes some edge that
 * left a job, or a thread that is no worker, as when that waits for a batch and then submits the
 * next.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_NAMED_JOB_H
#define SFGRIND_MODEL_NAMED_JOB_H

#include "model/strand.h"

/* The running task runs a job now. */
Task *named_job_begin(Where *where, bool is_guessed);
void named_job_end(Task *job);

/* Whether the strand, which precedes the running one, does so only by the luck of a pool. */
bool named_jobs_are_apart(const Strand *earlier);
/* Whether the running job's function was not named by the user. */
bool named_job_is_guessed(void);

/* For task.c, once there are jobs. */
void named_jobs_note_outgoing_edge(Task *task);

#endif
