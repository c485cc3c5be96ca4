/* POSIX threads, semaphores and one-time set-up. C11's threads are built on these.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/locks.h"
#include <pthread.h>

#include <errno.h>

#define WRAP_THREADS(name, outcome) WRAP(LIBC, name, outcome) WRAP(LIBPTHREAD, name, outcome)

static Word create(const Call *call)
{
   request3(REQUEST_THREAD_CREATING, call->caller, call->arg[2], 0);
   return invoke(call);
}

static Word join(const Call *call)
{
   request1(REQUEST_JOIN_BEGIN, call->arg[0]);
   Word result = invoke(call);
   request1(REQUEST_JOIN_END, (int)result == 0);
   return result;
}

WRAP_THREADS(pthread_create, create(call))
WRAP_THREADS(pthread_join, join(call))
WRAP_THREADS(pthread_tryjoin_np, join(call))
WRAP_THREADS(pthread_timedjoin_np, join(call))
WRAP_THREADS(pthread_clockjoin_np, join(call))
WRAP_THREADS(thrd_join, join(call))
WRAP_THREADS(pthread_attr_setstack,
             (request3(REQUEST_STACK, call->arg[1], call->arg[2], 0), invoke(call)))
/* Wrapped only to keep their use of another thread's control block unchecked. */
WRAP_THREADS(pthread_detach, invoke(call))
WRAP_THREADS(pthread_cancel, invoke(call))
WRAP_THREADS(pthread_kill, invoke(call))
WRAP_THREADS(pthread_setname_np, invoke(call))
WRAP_THREADS(pthread_setaffinity_np, invoke(call))
WRAP_THREADS(pthread_setschedparam, invoke(call))
WRAP_THREADS(pthread_getschedparam, invoke(call))
WRAP_THREADS(pthread_getattr_np, invoke(call))
WRAP_THREADS(pthread_getcpuclockid, invoke(call))

static Word lock(const Call *call, LockMode mode)
{
   Word result = invoke(call);
   bool taken = (int)result == 0 || (int)result == EOWNERDEAD;
   tell_use(taken ? REQUEST_LOCKED : REQUEST_USING, call, 0, mode);
   return result;
}

/* Calling an original costs two trips through Valgrind's scheduler, far more than a lock does. So a
 * mutex of the default kind that no one else wants is taken and given back here, as glibc would.
 * The fields are those of its public header, and fixed by its ABI. */
enum { MUTEX_FREE, MUTEX_HELD, MUTEX_NO_ELISION = 512 };

INLINE bool swap_plain_mutex(pthread_mutex_t *mutex, int from, int to)
{
   return !(mutex->__data.__kind & ~MUTEX_NO_ELISION)
          && __atomic_compare_exchange_n(&mutex->__data.__lock, &from, to, false, __ATOMIC_ACQ_REL,
                                         __ATOMIC_RELAXED);
}

INLINE Word lock_mutex(const Call *call)
{
   pthread_mutex_t *mutex = (pthread_mutex_t *)call->arg[0];
   if (!swap_plain_mutex(mutex, MUTEX_FREE, MUTEX_HELD))
      return lock(call, LOCK_EXCLUSIVE);
   mutex->__data.__owner = (int)tell_use(REQUEST_LOCKED, call, 0, LOCK_EXCLUSIVE);
   mutex->__data.__nusers++;
   return 0;
}

INLINE Word unlock_mutex(const Call *call)
{
   pthread_mutex_t *mutex = (pthread_mutex_t *)call->arg[0];
   tell_use(REQUEST_UNLOCKING, call, 0, 0);
   if (mutex->__data.__kind & ~MUTEX_NO_ELISION)
      return invoke(call);
   mutex->__data.__owner = 0;
   mutex->__data.__nusers--;
   if (swap_plain_mutex(mutex, MUTEX_HELD, MUTEX_FREE))
      return 0;
   mutex->__data.__nusers++;
   return invoke(call);
}

/* A mutex that is held stays what it was. */
static Word destroy_mutex(const Call *call)
{
   Word result = invoke(call);
   tell_use(REQUEST_DESTROYED, call, 0, (int)result != 0);
   return result;
}

WRAP_THREADS(pthread_mutex_init, use_then_call(REQUEST_DESTROYED, call))
WRAP_THREADS(pthread_mutex_lock, lock_mutex(call))
WRAP_THREADS(pthread_mutex_trylock, lock(call, LOCK_EXCLUSIVE))
WRAP_THREADS(pthread_mutex_timedlock, lock(call, LOCK_EXCLUSIVE))
WRAP_THREADS(pthread_mutex_clocklock, lock(call, LOCK_EXCLUSIVE))
WRAP_THREADS(pthread_mutex_unlock, unlock_mutex(call))
WRAP_THREADS(pthread_mutex_destroy, destroy_mutex(call))
/* pthread_spin_init is the same code as pthread_spin_unlock. */
WRAP_THREADS(pthread_spin_destroy, use_then_call(REQUEST_DESTROYED, call))
WRAP_THREADS(pthread_spin_lock, lock(call, LOCK_EXCLUSIVE))
WRAP_THREADS(pthread_spin_trylock, lock(call, LOCK_EXCLUSIVE))
WRAP_THREADS(pthread_spin_unlock, use_then_call(REQUEST_UNLOCKING, call))
WRAP_THREADS(pthread_rwlock_init, use_then_call(REQUEST_DESTROYED, call))
WRAP_THREADS(pthread_rwlock_rdlock, lock(call, LOCK_SHARED))
WRAP_THREADS(pthread_rwlock_tryrdlock, lock(call, LOCK_SHARED))
WRAP_THREADS(pthread_rwlock_timedrdlock, lock(call, LOCK_SHARED))
WRAP_THREADS(pthread_rwlock_clockrdlock, lock(call, LOCK_SHARED))
WRAP_THREADS(pthread_rwlock_wrlock, lock(call, LOCK_EXCLUSIVE))
WRAP_THREADS(pthread_rwlock_trywrlock, lock(call, LOCK_EXCLUSIVE))
WRAP_THREADS(pthread_rwlock_timedwrlock, lock(call, LOCK_EXCLUSIVE))
WRAP_THREADS(pthread_rwlock_clockwrlock, lock(call, LOCK_EXCLUSIVE))
WRAP_THREADS(pthread_rwlock_unlock, use_then_call(REQUEST_UNLOCKING, call))
WRAP_THREADS(pthread_rwlock_destroy, use_then_call(REQUEST_DESTROYED, call))

WRAP_THREADS(pthread_cond_init, use_then_call(REQUEST_DESTROYED, call))
WRAP_THREADS(pthread_cond_wait, wait_on_condition(call, false))
WRAP_THREADS(pthread_cond_timedwait, wait_on_condition(call, false))
WRAP_THREADS(pthread_cond_clockwait, wait_on_condition(call, false))
WRAP_THREADS(pthread_cond_signal, use_then_call(REQUEST_SIGNAL, call))
WRAP_THREADS(pthread_cond_broadcast, use_then_call(REQUEST_SIGNAL, call))
WRAP_THREADS(pthread_cond_destroy, use_then_call(REQUEST_DESTROYED, call))

static Word wait_on_semaphore(const Call *call)
{
   Word result = use_then_call(REQUEST_USING, call);
   if ((int)result == 0)
      tell(REQUEST_WAITED, call, 0, 0);
   return result;
}

WRAP_THREADS(sem_init, use_then_call(REQUEST_DESTROYED, call))
WRAP_THREADS(sem_getvalue, use_then_call(REQUEST_USING, call))
WRAP_THREADS(sem_post, use_then_call(REQUEST_SIGNAL, call))
WRAP_THREADS(sem_wait, wait_on_semaphore(call))
WRAP_THREADS(sem_trywait, wait_on_semaphore(call))
WRAP_THREADS(sem_timedwait, wait_on_semaphore(call))
WRAP_THREADS(sem_clockwait, wait_on_semaphore(call))
WRAP_THREADS(sem_destroy, use_then_call(REQUEST_DESTROYED, call))

WRAP_THREADS(pthread_barrier_init,
             (tell_use(REQUEST_BARRIER_CREATED, call, 0, (unsigned)call->arg[2]), invoke(call)))
WRAP_THREADS(pthread_barrier_wait, use_then_call(REQUEST_BARRIER_ARRIVE, call))
WRAP_THREADS(pthread_barrier_destroy, use_then_call(REQUEST_DESTROYED, call))

/* The set-up function takes no argument, so this is how run_set_up finds it. */
static PER_THREAD const Call *pending_set_up;

static void run_set_up(void)
{
   const Call *call = pending_set_up;
   ((void (*)(void))call->arg[1])();
   tell(REQUEST_SET_UP, call, 0, 0);
}

static Word once(const Call *call)
{
   Call changed = *call;
   changed.arg[1] = (Word)run_set_up;
   pending_set_up = call;
   Word result = invoke(&changed);
   tell(REQUEST_USE_SET_UP, call, 0, 0);
   return result;
}

static Word await_local_static(const Call *call)
{
   Word must_build = invoke(call);
   tell(REQUEST_USE_SET_UP, call, 0, 0);
   return must_build;
}

WRAP_THREADS(pthread_once, once(call))
/* The C++ library may be linked into the program. */
WRAP(ANY_OBJECT, __cxa_guard_acquire, await_local_static(call))
WRAP(ANY_OBJECT, __cxa_guard_release, tell_then_call(REQUEST_SET_UP, call))
WRAP(ANY_OBJECT, __cxa_guard_abort, tell_then_call(REQUEST_SET_UP, call))
