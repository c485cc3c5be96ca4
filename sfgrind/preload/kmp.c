/* The front end for libomp, where OMPT is silent or too late: it tells of no loop chunk, and of a
 * lock's release only when another thread may already hold the lock.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/ompt.h"

enum { MONOTONIC = 1 << 29, MODIFIERS = 3 << 29 };

static bool is_dynamic(const Call *call)
{
   enum { ORDERED = 32, STATIC_CHUNKED = 33, STATIC = 34, RUNTIME = 37 };
   enum { STATIC_BALANCED_CHUNKED = 45, RUNTIME_SIMD = 47, LAST_ORDERED = 71 };
   unsigned kind = (unsigned)call->arg[FIRST] & ~(unsigned)MODIFIERS;
   is_as_assumed((kind >= STATIC_CHUNKED && kind <= RUNTIME_SIMD)
                    || (kind > 2 * ORDERED && kind <= LAST_ORDERED),
                 "a loop's schedule");
   kind -= kind > 2 * ORDERED ? ORDERED : 0;
   if (kind == RUNTIME || kind == RUNTIME_SIMD)
      return runtime_schedule_is_dynamic(call);
   return kind != STATIC_CHUNKED && kind != STATIC && kind != STATIC_BALANCED_CHUNKED;
}

static Word start_loop(Call *call)
{
   openmp.loop_is_dynamic = is_dynamic(call);
   /* Otherwise libomp gives each thread a run of neighbouring chunks. */
   if (openmp.loop_is_dynamic)
      call->arg[FIRST] = (call->arg[FIRST] & ~(Word)MODIFIERS) | MONOTONIC;
   return tell_then_call_runtime(call, REQUEST_OMP_WORKSHARE);
}

static Word next_chunk(const Call *call, bool is_wide)
{
   Word result = invoke_runtime(call), first = call->arg[FIRST + 1];
   if ((int)result && openmp.loop_is_dynamic)
      begin_chunk(CHUNK_ITERATIONS,
                  is_wide ? *(const Word *)first : (Word) * (const int32_t *)first);
   else
      request(REQUEST_OMP_CHUNK_END);
   return result;
}

#define WRAP_LOOP(type, is_wide) \
   WRAP_KMP(__kmpc_dispatch_init_##type, start_loop(call)) \
   WRAP_KMP(__kmpc_dist_dispatch_init_##type, start_loop(call)) \
   WRAP_KMP(__kmpc_dispatch_next_##type, next_chunk(call, is_wide))

WRAP_LOOP(4, false)
WRAP_LOOP(4u, false)
WRAP_LOOP(8, true)
WRAP_LOOP(8u, true)
WRAP_KMP(__kmpc_single, start_single(call))
WRAP_KMP(__kmpc_end_single, call_then_tell(call, REQUEST_OMP_CHUNK_END))

WRAP_KMP(__kmpc_ordered, call_then_tell(call, REQUEST_OMP_ORDERED_BEGIN))
WRAP_KMP(__kmpc_end_ordered, tell_then_call_runtime(call, REQUEST_OMP_ORDERED_END))
WRAP_KMP(__kmpc_doacross_init, (openmp.doacross_dimensions = (unsigned)call->arg[FIRST],
                                tell_then_call_runtime(call, REQUEST_OMP_DOACROSS_BEGIN)))
WRAP_KMP(__kmpc_doacross_post, post_iteration(call, (const Word *)call->arg[FIRST]))
WRAP_KMP(__kmpc_doacross_wait, await_iteration(call, (const Word *)call->arg[FIRST]))

WRAP_KMP(__kmpc_critical, enter_lock(call, call->arg[FIRST], LOCK_EXCLUSIVE))
WRAP_KMP(__kmpc_critical_with_hint, enter_lock(call, call->arg[FIRST], LOCK_EXCLUSIVE))
WRAP_KMP(__kmpc_end_critical, leave_lock(call, call->arg[FIRST]))
WRAP_KMP(__kmpc_atomic_start, enter_lock(call, OMP_LOCK_ATOMIC, LOCK_ISOLATING))
WRAP_KMP(__kmpc_atomic_end, leave_lock(call, OMP_LOCK_ATOMIC))

typedef struct {
   int32_t reserved, flags, more_reserved[2];
   const char *place;
} KmpLocation;

/* Without its function libomp cannot combine copies inside a barrier that the program never asked
 * for. Each thread then adds its own share: under a lock if the result is 1, else atomically. */
static Word start_reduction(Call *call)
{
   enum { DATA = 4, FUNCTION };
   /* clang's "atomic" code for a declared reduction is a critical section, which would not be taken
    * to exclude other teams. The source location's flags say whether there is such code. */
   static const KmpLocation without_atomics = {.place = ";unknown;unknown;0;0;;"};
   const KmpLocation *location = (const KmpLocation *)call->arg[0];
   if (openmp.in_league && location
       && is_as_assumed(location->place && *location->place == ';', "libomp's ident_t"))
      call->arg[0] = (Word)&without_atomics;
   call->arg[DATA] = call->arg[FUNCTION] = 0;
   Word method = invoke_runtime(call);
   if ((int)method == 1)
      request3(REQUEST_LOCKED, OMP_LOCK_ATOMIC, 0, LOCK_ISOLATING);
   return method;
}

/* The blocking form has a barrier, in which tasks run. */
static Word end_reduction(const Call *call)
{
   request1(REQUEST_UNLOCKING_IF_HELD, OMP_LOCK_ATOMIC);
   return invoke(call);
}

WRAP_KMP(__kmpc_reduce, start_reduction(call))
WRAP_KMP(__kmpc_reduce_nowait, start_reduction(call))
WRAP_KMP(__kmpc_end_reduce, end_reduction(call))
WRAP_KMP(__kmpc_end_reduce_nowait, end_reduction(call))
