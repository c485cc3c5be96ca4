/* gcc's regions and barriers on libomp. OMPT tells of them as it does of clang's, so that one
 * process can mix both compilers' code; the wrappers add what it leaves out.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/ompt.h"

static Word fork_team(const Call *call, bool loop_is_dynamic)
{
   next_region = (RegionNote){.outlined = call->arg[0], .loop_is_dynamic = loop_is_dynamic};
   return invoke(call);
}

#define WRAP_FORK(name, dynamic) WRAP_KMP(GOMP_##name, fork_team(call, dynamic))

WRAP_FORK(parallel, false)
WRAP_FORK(parallel_start, false)
WRAP_FORK(parallel_reductions, false)
WRAP_FORK(parallel_sections, false)
WRAP_FORK(parallel_sections_start, false)
WRAP_FORK(parallel_loop_static, false)
WRAP_FORK(parallel_loop_static_start, false)
WRAP_FORK(parallel_loop_dynamic, true)
WRAP_FORK(parallel_loop_dynamic_start, true)
WRAP_FORK(parallel_loop_guided, true)
WRAP_FORK(parallel_loop_guided_start, true)
WRAP_FORK(parallel_loop_nonmonotonic_dynamic, true)
WRAP_FORK(parallel_loop_nonmonotonic_guided, true)
WRAP_FORK(parallel_loop_runtime, runtime_schedule_is_dynamic(call))
WRAP_FORK(parallel_loop_runtime_start, runtime_schedule_is_dynamic(call))
WRAP_FORK(parallel_loop_nonmonotonic_runtime, runtime_schedule_is_dynamic(call))
WRAP_FORK(parallel_loop_maybe_nonmonotonic_runtime, runtime_schedule_is_dynamic(call))
WRAP_FORK(teams_reg, false)

/* OMPT tells of the barrier's end also when it was cancelled, and so has waited for no one. */
static Word pass_cancellable_barrier(const Call *call)
{
   openmp.in_cancellable_barrier = true;
   bool cancelled = (unsigned char)invoke(call);
   openmp.in_cancellable_barrier = false;
   if (!cancelled)
      request(REQUEST_OMP_BARRIER_PASSED);
   return cancelled;
}

WRAP_KMP(GOMP_barrier_cancel, pass_cancellable_barrier(call))
WRAP_KMP(GOMP_loop_end_cancel, pass_cancellable_barrier(call))
WRAP_KMP(GOMP_sections_end_cancel, pass_cancellable_barrier(call))

/* The other threads wait for the data at a barrier, in which they run tasks. */
static Word start_copying_single(const Call *call)
{
   await_single();
   Word data = invoke(call);
   if (!data)
      begin_chunk(CHUNK_SINGLE, 0);
   return data;
}

WRAP_KMP(GOMP_single_copy_start, start_copying_single(call))
