/* Pools and their jobs.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/pool.h"
#include "model/edge.h"
#include "model/scope.h"

/* The waiting jobs for one item form a ring, linked as they will be on a thread. */
typedef struct {
   Scope *jobs;
   PortMap newest_waiting; /* by item */
   Edge finished;
} Pool;

static PortMap pools;

void pool_push(uintptr_t key, uintptr_t item, Where *where)
{
   Pool *pool = port_map_get(&pools, key, MEMORY_MODEL, sizeof *pool);
   if (!pool->jobs)
      pool->jobs = scope_open(model.task, SCOPE_POOL);
   Task *job = task_declare(model.task, TASK_JOB, pool->jobs, NULL, where);
   Task *newest = port_map_remove(&pool->newest_waiting, item);
   job->run->below = newest ? newest->run->below : job;
   if (newest)
      newest->run->below = job;
   port_map_add(&pool->newest_waiting, item, job);
}

bool pool_job_begin(uintptr_t key, uintptr_t item, bool serial)
{
   Pool *pool = port_map_find(&pools, key);
   Task *newest = pool ? port_map_find(&pool->newest_waiting, item) : NULL;
   if (!newest)
      return false;
   Task *job = newest->run->below;
   newest->run->below = job->run->below;
   if (job == newest)
      port_map_remove(&pool->newest_waiting, item);
   task_enter(job);
   if (serial)
      edge_wait(job, &pool->finished);
   return true;
}

void pool_job_end(uintptr_t key)
{
   Pool *pool = port_map_find(&pools, key);
   Task *job = model.task;
   if (pool)
      edge_signal(job, &pool->finished);
   task_suspend();
   task_end(job);
}

static void discard_jobs(void *newest)
{
   for (Task *job = ((Task *)newest)->run->below, *next; job; job = next) {
      next = job == newest ? NULL : job->run->below;
      task_end(job);
   }
}

void pool_join(uintptr_t key)
{
   Pool *pool = port_map_remove(&pools, key);
   if (!pool)
      return;
   port_map_clear(&pool->newest_waiting, discard_jobs);
   scope_join(model.task, pool->jobs);
   scope_release(pool->jobs);
   edge_clear(&pool->finished);
   port_free(MEMORY_MODEL, pool, sizeof *pool);
}
