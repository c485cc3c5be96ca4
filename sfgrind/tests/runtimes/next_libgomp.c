/* Stands in for a libgomp with the version nodes up to GOMP_6.0.2, on top of the installed one. It
 * has its own barrier, lock and single, for one team: the tool would see the installed ones.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "next_libgomp.h"

#include <omp.h>
#include <sched.h>
#include <stdatomic.h>

void GOMP_taskwait_depend(void **list);

/* The tool knows libgomp by a symbol that begins so. */
const char GOMP_parallel_start_is_in_the_installed_library;

static atomic_flag is_locked;

static void barrier(void)
{
   static atomic_int arrivals;
   int size = omp_get_num_threads(), all = (arrivals++ / size + 1) * size;
   while (arrivals < all)
      sched_yield();
}

static void lock(void)
{
   while (atomic_flag_test_and_set(&is_locked))
      sched_yield();
}

static bool is_first_at_single(void)
{
   static atomic_int claimed;
   static _Thread_local int met;
   int before = met++;
   return atomic_compare_exchange_strong(&claimed, &before, met);
}

#define SHARE(name, count, number) \
   Share name(unsigned long long iterations) \
   { \
      (void)iterations; \
      return (Share){count(), number()}; \
   }
#define FORWARD(type, name, parameters, statement) \
   type name parameters \
   { \
      statement; \
   }

SHARE(GOMP_loop_static_worksharing, omp_get_num_threads, omp_get_thread_num)
SHARE(GOMP_loop_static_worksharing_start, omp_get_num_threads, omp_get_thread_num)
SHARE(GOMP_distribute_static_worksharing, omp_get_num_teams, omp_get_team_num)
SHARE(GOMP_distribute_static_worksharing_start, omp_get_num_teams, omp_get_team_num)
FORWARD(void, GOMP_loop_static_worksharing_dispatch, (long first, long count),
        (void)(first + count))
FORWARD(void, GOMP_distribute_static_worksharing_dispatch, (long first, long count),
        (void)(first + count))
FORWARD(void, GOMP_loop_static_worksharing_end, (void), return )
FORWARD(void, GOMP_distribute_static_worksharing_end, (void), return )
FORWARD(bool, GOMP_has_masked_thread_num, (int filter), return omp_get_thread_num() == filter)
FORWARD(bool, GOMP_has_masked_thread_num_with_end, (int filter),
        return omp_get_thread_num() == filter)
FORWARD(void, GOMP_masked_end, (void), return )
FORWARD(void, GOMP_barrier_ext, (int kind), (void)kind; barrier())
FORWARD(bool, GOMP_barrier_cancel_ext, (int kind), (void)kind; barrier(); return false)
FORWARD(void, GOMP_reduction_start, (void), lock())
FORWARD(void, GOMP_reduction_end, (void), atomic_flag_clear(&is_locked))
FORWARD(bool, GOMP_single_start_with_end, (void), return is_first_at_single())
FORWARD(void, GOMP_single_end, (void), return )
FORWARD(void, GOMP_scope_start_with_end, (void *reductions), (void)reductions)
FORWARD(void, GOMP_scope_end, (void), return )

void GOMP_interop(int device, Unused b, Unused c, Unused d, Unused e, Unused f, Unused g, Unused h,
                  Unused i, unsigned flags, void **dependences)
{
   (void)(device + b + c + d + e + f + g + h + i + flags);
   GOMP_taskwait_depend(dependences);
}
