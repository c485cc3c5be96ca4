/* GLib's futex-based locks and its thread pools. Its threads, recursive and read-write locks are
 * POSIX ones, and GAsyncQueue is seen through its mutex.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/locks.h"

#include <stdlib.h>

/* GLib's wait calls the wrapped lock and unlock. The mutex must count as taken again only after the
 * wake-up, so that it follows the section that signalled. */
static PER_THREAD Word mutex_in_wait;

static Word lock(const Call *call, bool may_fail)
{
   Word result = invoke(call);
   if (call->arg[0] != mutex_in_wait)
      tell_use(!may_fail || (int)result ? REQUEST_LOCKED : REQUEST_USING, call, 0, LOCK_EXCLUSIVE);
   return result;
}

static Word unlock(const Call *call)
{
   return call->arg[0] == mutex_in_wait ? invoke(call) : use_then_call(REQUEST_UNLOCKING, call);
}

static Word await(const Call *call, bool may_time_out)
{
   mutex_in_wait = call->arg[1];
   Word woken = wait_on_condition(call, true);
   mutex_in_wait = 0;
   /* g_cond_wait returns nothing. */
   if (!may_time_out)
      tell(REQUEST_WAITED, call, 0, 0);
   return woken;
}

WRAP(LIBGLIB, g_mutex_init, use_then_call(REQUEST_DESTROYED, call))
WRAP(LIBGLIB, g_mutex_lock, lock(call, false))
WRAP(LIBGLIB, g_mutex_trylock, lock(call, true))
WRAP(LIBGLIB, g_mutex_unlock, unlock(call))
WRAP(LIBGLIB, g_mutex_clear, use_then_call(REQUEST_DESTROYED, call))
WRAP(LIBGLIB, g_cond_init, use_then_call(REQUEST_DESTROYED, call))
WRAP(LIBGLIB, g_cond_wait, await(call, false))
WRAP(LIBGLIB, g_cond_wait_until, await(call, true))
WRAP(LIBGLIB, g_cond_signal, use_then_call(REQUEST_SIGNAL, call))
WRAP(LIBGLIB, g_cond_broadcast, use_then_call(REQUEST_SIGNAL, call))
WRAP(LIBGLIB, g_cond_clear, use_then_call(REQUEST_DESTROYED, call))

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

/* GThreadPool's public part. */
typedef struct {
   void (*function)(void *item, void *user_data);
   void *user_data;
   int exclusive;
} PublicPool;

/* The real pool must call run_job, yet the program may read its own function and data from the
 * pool. So it is given this in the real one's place. The items stay as they are, for sort functions
 * see them. */
typedef struct Proxy {
   PublicPool public;
   const struct Proxy *self; /* a real pool has its queue here */
   PublicPool *real;
   int most_threads;
} Proxy;

static void run_job(void *item, void *user_data)
{
   Proxy *proxy = user_data;
   bool begun = request3(REQUEST_POOL_JOB_BEGIN, (Word)proxy, (Word)item, proxy->most_threads == 1);
   proxy->public.function(item, proxy->public.user_data);
   if (begun)
      request1(REQUEST_POOL_JOB_END, (Word)proxy);
}

static Proxy *proxy_of(const Call *call)
{
   Proxy *proxy = (Proxy *)call->arg[0];
   return proxy && proxy->self == proxy ? proxy : NULL;
}

/* The pool's own queue and lock must order nothing. */
static Word invoke_unseen(const Call *call)
{
   request(VG_USERREQ__SFGRIND_IGNORE_BEGIN);
   Word result = invoke(call);
   request(VG_USERREQ__SFGRIND_IGNORE_END);
   return result;
}

static Word invoke_on_real_pool(Call *call)
{
   if (proxy_of(call))
      call->arg[0] = (Word)proxy_of(call)->real;
   return invoke_unseen(call);
}

static Word create_pool(Call *call, unsigned most_threads)
{
   bool is_outermost = call->arg[0] && call->arg[0] != (Word)run_job;
   Proxy *proxy = is_outermost ? malloc(sizeof *proxy) : NULL;
   if (!proxy)
      return invoke_unseen(call);
   *proxy = (Proxy){.public = {(void (*)(void *, void *))call->arg[0], (void *)call->arg[1]},
                    .self = proxy,
                    .most_threads = (int)call->arg[most_threads]};
   call->arg[0] = (Word)run_job;
   call->arg[1] = (Word)proxy;
   proxy->real = (PublicPool *)invoke_unseen(call);
   if (!proxy->real) {
      free(proxy);
      return 0;
   }
   proxy->public.exclusive = proxy->real->exclusive;
   return (Word)proxy;
}

static Word push_job(Call *call)
{
   if (proxy_of(call))
      request3(REQUEST_POOL_PUSH, call->arg[0], call->arg[1], 0);
   return invoke_on_real_pool(call);
}

static Word resize_pool(Call *call)
{
   if (proxy_of(call))
      proxy_of(call)->most_threads = (int)call->arg[1];
   return invoke_on_real_pool(call);
}

/* Without a wait, jobs may run on, so the proxy stays. */
static Word free_pool(Call *call)
{
   Proxy *proxy = proxy_of(call);
   invoke_on_real_pool(call);
   if (proxy && (int)call->arg[2]) {
      request1(REQUEST_POOL_JOIN, (Word)proxy);
      free(proxy);
   }
   return 0;
}

/* Every function that takes a pool must be here. */
WRAP(LIBGLIB, g_thread_pool_new, create_pool(call, 2))
WRAP(LIBGLIB, g_thread_pool_new_full, create_pool(call, 3))
WRAP(LIBGLIB, g_thread_pool_push, push_job(call))
WRAP(LIBGLIB, g_thread_pool_set_max_threads, resize_pool(call))
WRAP(LIBGLIB, g_thread_pool_get_max_threads, invoke_on_real_pool(call))
WRAP(LIBGLIB, g_thread_pool_get_num_threads, invoke_on_real_pool(call))
WRAP(LIBGLIB, g_thread_pool_unprocessed, invoke_on_real_pool(call))
WRAP(LIBGLIB, g_thread_pool_set_sort_function, invoke_on_real_pool(call))
WRAP(LIBGLIB, g_thread_pool_move_to_front, invoke_on_real_pool(call))
WRAP(LIBGLIB, g_thread_pool_free, free_pool(call))
