/* The past of all that submits jobs.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/named_job.h"
#include "model/admission.h"

static OrderTask *submitters;
static uint32_t jobs_begun;

Task *named_job_begin(Where *where, bool is_guessed)
{
   Task *worker = model.task;
   SF_ASSERT(!worker->named_job && engine_takes(model.engine, CONSTRUCT_POOL));
   if (!submitters)
      submitters = model.engine->start();
   worker->runs_jobs = true;
   Task *job = task_declare(worker, TASK_JOB, NULL, NULL, where);
   /* The root mostly does more than work for a pool. */
   worker->runs_jobs = worker != model.root;
   model.has_named_jobs = true;
   jobs_begun = jobs_begun % INT32_MAX + 1;
   job->named_job = jobs_begun << 1 | is_guessed;
   /* A worker may well pass its own number or context on. */
   job->awareness.asked_number = true;
   task_enter(job);
   return job;
}

void named_job_end(Task *job)
{
   SF_ASSERT(job == model.task && job->named_job);
   task_suspend();
   task_hold(job);
   task_end(job);
   if (model.task)
      task_get(model.task, job);
   task_release(job);
}

bool named_jobs_are_apart(const Strand *earlier)
{
   uint32_t its = earlier->task->named_job, mine = model.task->named_job;
   return its && mine && its != mine && !model.engine->precedes(earlier->step, submitters);
}

bool named_job_is_guessed(void)
{
   return model.task->named_job & 1;
}

/* Unless the task only works for a pool, the edge may submit a job, so its past is noted. */
void named_jobs_note_outgoing_edge(Task *task)
{
   if (task->runs_jobs || !task->order)
      return;
   OrderEdge *edge = NULL;
   model.engine->signal(task->order, &edge);
   model.engine->wait(submitters, edge);
   model.engine->drop_edge(edge);
}
