/* Locks, which have one interface in both runtimes, and the spreading of work over threads.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/openmp.h"

#include <errno.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

/* On a busy machine a thread is slow to wake, which the first pauses of a run can afford. */
enum { LONG_PAUSES = 64, LONG_PAUSE_NANOSECONDS = 10000000 };
enum { PAUSE_NANOSECONDS = 50000, SINGLE_WAITS = 40, UNLOCKS_PER_TURN = 128 };

PER_THREAD OpenmpThread openmp;

const char *default_team_size(void)
{
   static char digits[TEAM_SIZE_DIGITS + 1];
   Word size = request(REQUEST_TEAM_SIZE);
   for (int i = TEAM_SIZE_DIGITS; i-- > 0; size /= 10)
      digits[i] = (char)('0' + size % 10);
   return digits;
}

Word invoke_runtime(const Call *call)
{
   openmp.in_runtime = true;
   Word result = invoke(call);
   openmp.in_runtime = false;
   return result;
}

Word call_then_tell(const Call *call, PreloadRequest event)
{
   Word result = invoke_runtime(call);
   request(event);
   return result;
}

Word tell_then_call_runtime(const Call *call, PreloadRequest event)
{
   request(event);
   return invoke_runtime(call);
}

/* Atomics exclude on the whole device; critical sections and locks, in a contention group. */
static bool is_per_team(Word key)
{
   return key != OMP_LOCK_ATOMIC;
}

static void note_locked(const Call *call, Word key, LockMode mode)
{
   openmp.locks_held++;
   request5(REQUEST_LOCKED, key, 0, mode, is_per_team(key), call->caller);
}

Word enter_lock(const Call *call, Word key, LockMode mode)
{
   Word result = invoke_runtime(call);
   note_locked(call, key, mode);
   return result;
}

Word leave_lock(const Call *call, Word key)
{
   openmp.locks_held -= openmp.locks_held > 0;
   request4(REQUEST_UNLOCKING, key, 0, 0, is_per_team(key));
   Word result = invoke_runtime(call);
   /* A thread that polls under a lock would use up its whole turn. */
   if (++openmp.unlocks % UNLOCKS_PER_TURN == 0)
      syscall(SYS_sched_yield);
   return result;
}

static Word try_lock(const Call *call)
{
   Word result = invoke_runtime(call);
   if ((int)result)
      note_locked(call, call->arg[0], LOCK_EXCLUSIVE);
   return result;
}

/* Fortran passes the same address, to a name with an underscore. */
#define WRAP_LOCK(name, outcome) WRAP_BOTH(name, outcome) WRAP_BOTH(name##_, outcome)

WRAP_LOCK(omp_set_lock, enter_lock(call, call->arg[0], LOCK_EXCLUSIVE))
WRAP_LOCK(omp_set_nest_lock, enter_lock(call, call->arg[0], LOCK_EXCLUSIVE))
WRAP_LOCK(omp_test_lock, try_lock(call))
WRAP_LOCK(omp_test_nest_lock, try_lock(call))
WRAP_LOCK(omp_unset_lock, leave_lock(call, call->arg[0]))
WRAP_LOCK(omp_unset_nest_lock, leave_lock(call, call->arg[0]))
WRAP_LOCK(omp_destroy_lock, (request1(REQUEST_DESTROYED, call->arg[0]), invoke_runtime(call)))
WRAP_LOCK(omp_destroy_nest_lock, (request1(REQUEST_DESTROYED, call->arg[0]), invoke_runtime(call)))

/* Not through libc, whose nanosleep is a cancellation point and whose sched_yield is wrapped. */
void spread(Word how)
{
   if (how == SPREAD_BY_YIELD) {
      syscall(SYS_sched_yield);
   } else if (how != SPREAD_NOT) {
      if (how == SPREAD_AGAIN)
         openmp.tasks_deferred = 0;
      static unsigned pauses;
      long nanoseconds = how == SPREAD_BY_PAUSE && pauses++ < LONG_PAUSES ? LONG_PAUSE_NANOSECONDS
                                                                          : PAUSE_NANOSECONDS;
      int saved = errno;
      syscall(SYS_nanosleep, &(struct timespec){.tv_nsec = nanoseconds}, NULL);
      errno = saved;
   }
}

void begin_chunk(ChunkKind kind, Word first)
{
   spread(request3(REQUEST_OMP_CHUNK, kind, first, 0));
}

void await_single(void)
{
   request(REQUEST_OMP_WORKSHARE);
   for (int waits = 0; request1(REQUEST_OMP_LEAVE_SINGLE, !waits) && waits < SINGLE_WAITS; waits++)
      spread(waits ? SPREAD_BY_PAUSE : SPREAD_BY_YIELD);
}

Word start_single(const Call *call)
{
   await_single();
   bool chosen = (unsigned char)invoke_runtime(call);
   if (chosen)
      begin_chunk(CHUNK_SINGLE, 0);
   return chosen;
}

static Word hash_iteration(const Word *iteration)
{
   Word hash = 0;
   for (unsigned i = 0; i < openmp.doacross_dimensions && i < MOST_ARGUMENTS; i++)
      hash = (hash ^ hash >> 29 ^ iteration[i]) * 0xBF58476D1CE4E5B9U + 1;
   return hash;
}

Word post_iteration(const Call *call, const Word *iteration)
{
   request1(REQUEST_OMP_DOACROSS_POST, hash_iteration(iteration));
   return invoke_runtime(call);
}

Word await_iteration(const Call *call, const Word *iteration)
{
   invoke_runtime(call);
   return request1(REQUEST_OMP_DOACROSS_WAIT, hash_iteration(iteration));
}
