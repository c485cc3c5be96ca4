/* One queue of pending jobs under one lock.
 *
 * A waiting thread runs only jobs that its wait needs. So no job is ever buried under one that
 * it does not depend on, and the pool cannot deadlock, even when every worker waits.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "runtime/pool.h"

/* Beyond this backlog a new job runs at once, which bounds memory and the nesting of waits. */
enum { BACKLOG_PER_WORKER = 8 };

typedef enum { JOB_PENDING, JOB_RUNNING, JOB_ENDED } JobState;

typedef struct {
   SfTask task;
   void (*spawn_body)(void *);
   void *(*future_body)(void *);
   void *arg;
} Work;

struct SftaskFuture {
   Work work;
   void *result;
   JobState state;
   guint references;
   Scope *parent; /* NULL for a future */
   Scope spawns;
   GList in_queue, in_parent;
};

static struct {
   GMutex mutex;
   GCond changed;
   GQueue pending;
   GPtrArray *threads; /* NULL unless started */
   guint backlog_limit, unfinished, sleepers;
   gboolean stopping;
} pool;

static _Thread_local Scope outside_tasks;
static _Thread_local Scope *innermost;

/* All of the pool's state is touched between these two. Under IGNORE its accesses draw no
 * report, and its lock does not order the tasks that happen to take it. */
static void lock(void)
{
   SFGRIND_IGNORE_BEGIN();
   g_mutex_lock(&pool.mutex);
}

static void unlock(void)
{
   g_mutex_unlock(&pool.mutex);
   SFGRIND_IGNORE_END();
}

static void sleep_until_change(void)
{
   pool.sleepers++;
   g_cond_wait(&pool.changed, &pool.mutex);
   pool.sleepers--;
}

static void announce_change(void)
{
   if (pool.sleepers > 0)
      g_cond_broadcast(&pool.changed);
}

static Scope *current_scope(void)
{
   return innermost ? innermost : &outside_tasks;
}

static void release(Job *job)
{
   if (--job->references == 0)
      g_free(job);
}

/* The task touches no frame but this one and its callees'. A struct argument would lie in the
 * caller's frame, where reading it would be a race. */
static __attribute__((noinline)) void *run_work(SfTask task, void (*spawn_body)(void *),
                                                void *(*future_body)(void *), void *arg)
{
   void *result = NULL;
   SFGRIND_TASK_BEGIN(task);
   if (spawn_body)
      spawn_body(arg);
   else
      result = future_body(arg);
   pool_wait_for_spawns();
   SFGRIND_TASK_END(task);
   return result;
}

/* Drops the lock while the job runs. */
static void run(Job *job)
{
   Scope *interrupted = innermost;
   Work work = job->work;
   g_queue_unlink(&pool.pending, &job->in_queue);
   job->state = JOB_RUNNING;
   innermost = &job->spawns;
   unlock();
   void *result = run_work(work.task, work.spawn_body, work.future_body, work.arg);
   lock();
   innermost = interrupted;
   job->result = result;
   job->state = JOB_ENDED;
   if (job->parent)
      g_queue_unlink(&job->parent->unfinished, &job->in_parent);
   pool.unfinished--;
   release(job);
   announce_change();
}

static void run_or_sleep(Job *job)
{
   if (job)
      run(job);
   else
      sleep_until_change();
}

/* Finds a pending job that must end before `scope` can. */
static Job *find_needed(const Scope *scope)
{
   for (; scope; scope = scope->inner)
      for (GList *link = scope->unfinished.tail; link; link = link->prev) {
         Job *child = link->data;
         Job *needed = child->state == JOB_PENDING ? child : find_needed(&child->spawns);
         if (needed)
            return needed;
      }
   return NULL;
}

/* The job may run at once. Only a future, which has no parent, is sure to outlive that. */
static Job *submit(Work work, Scope *parent)
{
   Job *job = g_new0(Job, 1);
   job->work = work;
   job->parent = parent;
   job->references = parent ? 1 : 2;
   job->in_queue.data = job->in_parent.data = job;
   if (parent)
      g_queue_push_tail_link(&parent->unfinished, &job->in_parent);
   g_queue_push_tail_link(&pool.pending, &job->in_queue);
   pool.unfinished++;
   if (pool.pending.length > pool.backlog_limit)
      run(job);
   else
      announce_change();
   return job;
}

void pool_spawn(SfTask task, void (*body)(void *), void *arg)
{
   lock();
   submit((Work){.task = task, .spawn_body = body, .arg = arg}, current_scope());
   unlock();
}

void pool_wait_for_spawns(void)
{
   lock();
   const Scope *scope = current_scope();
   while (scope->unfinished.length > 0)
      run_or_sleep(find_needed(scope));
   unlock();
}

void pool_open_scope(Scope *scope)
{
   lock();
   *scope = (Scope){.outer = current_scope()};
   innermost = scope->outer->inner = scope;
   unlock();
}

void pool_close_scope(void)
{
   pool_wait_for_spawns();
   lock();
   innermost = innermost->outer;
   innermost->inner = NULL;
   unlock();
}

Job *pool_start_future(SfTask task, void *(*body)(void *), void *arg)
{
   lock();
   Job *future = submit((Work){.task = task, .future_body = body, .arg = arg}, NULL);
   unlock();
   return future;
}

SfTask pool_wait_for_future(Job *future, void **result)
{
   lock();
   while (future->state != JOB_ENDED)
      run_or_sleep(future->state == JOB_PENDING ? future : find_needed(&future->spawns));
   SfTask task = future->work.task;
   *result = future->result;
   unlock();
   return task;
}

void pool_release_future(Job *future)
{
   lock();
   release(future);
   unlock();
}

static void work_until_stopped(void)
{
   while (!pool.stopping || pool.unfinished > 0)
      run_or_sleep(g_queue_peek_head(&pool.pending));
}

static void *worker_main(void *unused)
{
   lock();
   work_until_stopped();
   unlock();
   return unused;
}

void pool_start(guint workers)
{
   lock();
   if (pool.threads) {
      g_critical("sftask_start: the workers are already started");
   } else {
      pool.threads = g_ptr_array_new();
      pool.stopping = FALSE;
      pool.backlog_limit = (workers - 1) * BACKLOG_PER_WORKER;
      for (guint i = 1; i < workers; i++)
         g_ptr_array_add(pool.threads, g_thread_new("sftask", worker_main, NULL));
   }
   unlock();
}

void pool_stop(void)
{
   lock();
   if (current_scope() != &outside_tasks) {
      g_critical("sftask_stop: called inside a task");
   } else if (pool.threads) {
      pool.stopping = TRUE;
      announce_change();
      work_until_stopped();
      pool.backlog_limit = 0;
      g_autoptr(GPtrArray) threads = g_steal_pointer(&pool.threads);
      g_mutex_unlock(&pool.mutex);
      for (guint i = 0; i < threads->len; i++)
         g_thread_join(threads->pdata[i]);
      g_mutex_lock(&pool.mutex);
   }
   unlock();
}
