/* GLib's futex-based locks and its thread pools. Its threads, recursive and read-write locks are
 * POSIX ones, and GAsyncQueue is seen through its mutex.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/locks.h"

#include <stdlib.h>

static Word lock(const Call *call, bool may_fail)
{
   Word result = invoke(call);
   if (!may_fail || (int)result)
      tell(REQUEST_LOCKED, call, 0, LOCK_EXCLUSIVE);
   return result;
}

WRAP(LIBGLIB, g_mutex_lock, lock(call, false))
WRAP(LIBGLIB, g_mutex_trylock, lock(call, true))
WRAP(LIBGLIB, g_mutex_unlock, tell_then_call(REQUEST_UNLOCKING, call))
WRAP(LIBGLIB, g_mutex_clear, tell_then_call(REQUEST_DESTROYED, call))
WRAP(LIBGLIB, g_cond_wait, (wait_on_condition(call, false), tell(REQUEST_WAITED, call, 0, 0)))
WRAP(LIBGLIB, g_cond_wait_until, wait_on_condition(call, true))
WRAP(LIBGLIB, g_cond_signal, tell_then_call(REQUEST_SIGNAL, call))
WRAP(LIBGLIB, g_cond_broadcast, tell_then_call(REQUEST_SIGNAL, call))

static Word run_set_up(const Call *call)
{
   Word result = ((Word(*)(Word))call->arg[1])(call->arg[2]);
   tell(REQUEST_SET_UP, call, 0, 0);
   return result;
}

static Word once(const Call *call)
{
   Call changed = *call;
   changed.arg[1] = (Word)run_set_up;
   changed.arg[2] = (Word)call;
   Word result = invoke(&changed);
   tell(REQUEST_USE_SET_UP, call, 0, 0);
   return result;
}

WRAP(LIBGLIB, g_once_impl, once(call))
WRAP(LIBGLIB, g_once_init_leave, tell_then_call(REQUEST_SET_UP, call))
WRAP(LIBGLIB, g_once_init_leave_pointer, tell_then_call(REQUEST_SET_UP, call))

/* Takes the place of a pool's user data. The items stay as they are, for sort functions see them.
 */
typedef struct {
   void (*function)(void *item, void *user_data);
   void *user_data;
   int most_threads;
} PoolData;

/* GThreadPool's public part. */
typedef struct {
   void *function;
   PoolData *user_data;
} Pool;

static void run_job(void *item, void *user_data)
{
   PoolData *data = user_data;
   bool begun = request3(REQUEST_POOL_JOB_BEGIN, (Word)data, (Word)item, data->most_threads == 1);
   data->function(item, data->user_data);
   if (begun)
      request1(REQUEST_POOL_JOB_END, (Word)data);
}

static PoolData *data_of(const Call *call)
{
   const Pool *pool = (const Pool *)call->arg[0];
   return pool && pool->function == (void *)run_job ? pool->user_data : NULL;
}

/* The pool's own queue and lock must order nothing. */
static Word invoke_unseen(const Call *call)
{
   request(VG_USERREQ__SFGRIND_IGNORE_BEGIN);
   Word result = invoke(call);
   request(VG_USERREQ__SFGRIND_IGNORE_END);
   return result;
}

static Word create_pool(Call *call, unsigned most_threads)
{
   bool is_outermost = call->arg[0] && call->arg[0] != (Word)run_job;
   PoolData *data = is_outermost ? malloc(sizeof *data) : NULL;
   if (data) {
      *data = (PoolData){(void (*)(void *, void *))call->arg[0], (void *)call->arg[1],
                         (int)call->arg[most_threads]};
      call->arg[0] = (Word)run_job;
      call->arg[1] = (Word)data;
   }
   return invoke_unseen(call);
}

static Word push_job(const Call *call)
{
   if (data_of(call))
      request3(REQUEST_POOL_PUSH, (Word)data_of(call), call->arg[1], 0);
   return invoke_unseen(call);
}

static Word resize_pool(const Call *call)
{
   if (data_of(call))
      data_of(call)->most_threads = (int)call->arg[1];
   return invoke_unseen(call);
}

/* Without a wait, jobs may run on, so their data stays. */
static Word free_pool(const Call *call)
{
   PoolData *data = data_of(call);
   invoke_unseen(call);
   if (data && (int)call->arg[2]) {
      request1(REQUEST_POOL_JOIN, (Word)data);
      free(data);
   }
   return 0;
}

WRAP(LIBGLIB, g_thread_pool_new, create_pool(call, 2))
WRAP(LIBGLIB, g_thread_pool_new_full, create_pool(call, 3))
WRAP(LIBGLIB, g_thread_pool_push, push_job(call))
WRAP(LIBGLIB, g_thread_pool_set_max_threads, resize_pool(call))
WRAP(LIBGLIB, g_thread_pool_unprocessed, invoke_unseen(call))
WRAP(LIBGLIB, g_thread_pool_get_num_threads, invoke_unseen(call))
WRAP(LIBGLIB, g_thread_pool_free, free_pool(call))
