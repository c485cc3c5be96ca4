/* libgomp's parallel and teams regions, barriers and critical sections.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/gomp.h"

#include <stdlib.h>

typedef struct Region {
   Word reductions; /* GOMP_parallel_reductions reads the first word of the data */
   void (*function)(void *);
   void *data;
   const Runtime *libgomp;
   Word team;
   bool loop_is_dynamic, runs_serially;
   Word teams_begun;
   struct Region *outer;
   OpenmpThread outside;
} Region;

/* Regions whose beginning and end are separate calls. */
static PER_THREAD Region *open_regions;

static void begin_member(const Region *region)
{
   openmp = (OpenmpThread){.loop_is_dynamic = region->loop_is_dynamic,
                           .runs_serially = region->runs_serially,
                           .locks_held = openmp.locks_held};
   request3(REQUEST_OMP_MEMBER_BEGIN, region->team, region->libgomp->thread_number(),
            region->libgomp->team_size());
}

static void run_member(void *data)
{
   const Region *region = data;
   OpenmpThread outside = openmp;
   begin_member(region);
   region->function(region->data);
   request(REQUEST_OMP_MEMBER_END);
   openmp = outside;
}

static void divert(Call *call, Region *region, void (*runner)(void *), bool loop_is_dynamic)
{
   *region = (Region){.function = (void (*)(void *))call->arg[0],
                      .data = (void *)call->arg[1],
                      .libgomp = runtime_of(call),
                      .team = request1(REQUEST_OMP_TEAM_BEGIN, call->arg[0]),
                      .loop_is_dynamic = loop_is_dynamic};
   region->runs_serially = runner == run_member && request(REQUEST_RUNS_SERIALLY);
   if (region->runs_serially)
      call->arg[2] = 1;
   call->arg[0] = (Word)runner;
   call->arg[1] = (Word)region;
}

static Word run_region(const Call *call, bool loop_is_dynamic, Word reductions)
{
   Call diverted = *call;
   Region region;
   divert(&diverted, &region, run_member, loop_is_dynamic);
   region.reductions = reductions;
   Word result = invoke_runtime(&diverted);
   request1(REQUEST_OMP_TEAM_END, region.team);
   return result;
}

WRAP_GOMP(GOMP_parallel, run_region(call, false, 0))
WRAP_GOMP(GOMP_parallel_reductions, run_region(call, false, *(Word *)call->arg[1]))
WRAP_GOMP(GOMP_parallel_sections, run_region(call, false, 0))
WRAP_GOMP(GOMP_parallel_loop_static, run_region(call, false, 0))
WRAP_GOMP(GOMP_parallel_loop_dynamic, run_region(call, true, 0))
WRAP_GOMP(GOMP_parallel_loop_guided, run_region(call, true, 0))
WRAP_GOMP(GOMP_parallel_loop_nonmonotonic_dynamic, run_region(call, true, 0))
WRAP_GOMP(GOMP_parallel_loop_nonmonotonic_guided, run_region(call, true, 0))
WRAP_GOMP(GOMP_parallel_loop_runtime, run_region(call, runtime_schedule_is_dynamic(call), 0))
WRAP_GOMP(GOMP_parallel_loop_nonmonotonic_runtime,
          run_region(call, runtime_schedule_is_dynamic(call), 0))
WRAP_GOMP(GOMP_parallel_loop_maybe_nonmonotonic_runtime,
          run_region(call, runtime_schedule_is_dynamic(call), 0))

static Region *open_region(void)
{
   Region *region = malloc(sizeof *region);
   if (!region)
      abort();
   return region;
}

static void push_region(Region *region)
{
   region->outer = open_regions;
   region->outside = openmp;
   open_regions = region;
}

static void close_region(void)
{
   Region *region = open_regions;
   request1(REQUEST_OMP_TEAM_END, region->team);
   openmp = region->outside;
   open_regions = region->outer;
   free(region);
}

/* Before gcc 4.9 the program itself calls the region's function on the first thread. */
static Word start_region(Call *call, bool loop_is_dynamic)
{
   Region *region = open_region();
   divert(call, region, run_member, loop_is_dynamic);
   push_region(region);
   invoke_runtime(call);
   begin_member(region);
   return 0;
}

static Word end_region(const Call *call)
{
   if (!open_regions)
      return invoke_runtime(call);
   tell_then_call_runtime(call, REQUEST_OMP_MEMBER_END);
   close_region();
   return 0;
}

WRAP_GOMP(GOMP_parallel_start, start_region(call, false))
WRAP_GOMP(GOMP_parallel_sections_start, start_region(call, false))
WRAP_GOMP(GOMP_parallel_loop_static_start, start_region(call, false))
WRAP_GOMP(GOMP_parallel_loop_dynamic_start, start_region(call, true))
WRAP_GOMP(GOMP_parallel_loop_guided_start, start_region(call, true))
WRAP_GOMP(GOMP_parallel_loop_runtime_start, start_region(call, runtime_schedule_is_dynamic(call)))
WRAP_GOMP(GOMP_parallel_end, end_region(call))

/* On the host, libgomp runs a league's teams one after another. */
static void begin_team(Region *region)
{
   Word number = region->teams_begun++;
   request4(REQUEST_OMP_MEMBER_BEGIN, region->team, number, region->teams_begun, true);
}

static void run_team(void *data)
{
   Region *region = data;
   begin_team(region);
   run_outlined(region->function, region->data);
   request(REQUEST_OMP_MEMBER_END);
}

static Word run_league(const Call *call)
{
   Call diverted = *call;
   Region region;
   divert(&diverted, &region, run_team, false);
   invoke_runtime(&diverted);
   return request1(REQUEST_OMP_TEAM_END, region.team);
}

/* The teams are rounds of a loop in the caller, whose frame holds their private variables. */
static Word next_team(Call *call)
{
   bool first = (bool)(unsigned char)call->arg[3];
   if (first) {
      if (!(unsigned)call->arg[0] && !getenv("OMP_NUM_TEAMS"))
         call->arg[0] = call->arg[1] = DEFAULT_TEAM_COUNT;
      Region *region = open_region();
      *region = (Region){.team = request(REQUEST_OMP_TEAM_BEGIN)};
      push_region(region);
   } else {
      request(REQUEST_OMP_FORGET_CALLER_FRAME);
      request(REQUEST_OMP_MEMBER_END);
   }
   bool another = (unsigned char)invoke_runtime(call);
   if (another)
      begin_team(open_regions);
   else
      close_region();
   return another;
}

WRAP_GOMP(GOMP_teams_reg, run_league(call))
WRAP_GOMP(GOMP_teams4, next_team(call))

/* A cancelled barrier has not waited for anyone. */
static Word pass_barrier(const Call *call, bool cancellable)
{
   Word result = invoke_runtime(call);
   openmp.tasks_deferred = 0;
   if (!cancellable || !(unsigned char)result)
      request(REQUEST_OMP_BARRIER_PASSED);
   return result;
}

WRAP_GOMP(GOMP_barrier, pass_barrier(call, false))
WRAP_GOMP(GOMP_barrier_ext, pass_barrier(call, false))
WRAP_GOMP(GOMP_loop_end, pass_barrier(call, false))
WRAP_GOMP(GOMP_sections_end, pass_barrier(call, false))
WRAP_GOMP(GOMP_single_copy_end, pass_barrier(call, false))
WRAP_GOMP(GOMP_barrier_cancel, pass_barrier(call, true))
WRAP_GOMP(GOMP_barrier_cancel_ext, pass_barrier(call, true))
WRAP_GOMP(GOMP_loop_end_cancel, pass_barrier(call, true))
WRAP_GOMP(GOMP_sections_end_cancel, pass_barrier(call, true))
WRAP_GOMP(GOMP_workshare_task_reduction_unregister,
          (unsigned char)call->arg[0] ? invoke_runtime(call) : pass_barrier(call, false))

WRAP_GOMP(GOMP_critical_start, enter_lock(call, OMP_LOCK_CRITICAL, LOCK_EXCLUSIVE))
WRAP_GOMP(GOMP_critical_end, leave_lock(call, OMP_LOCK_CRITICAL))
WRAP_GOMP(GOMP_critical_name_start, enter_lock(call, call->arg[0], LOCK_EXCLUSIVE))
WRAP_GOMP(GOMP_critical_name_end, leave_lock(call, call->arg[0]))
WRAP_GOMP(GOMP_reduction_start, enter_lock(call, OMP_LOCK_ATOMIC, LOCK_ISOLATING))
WRAP_GOMP(GOMP_reduction_end, leave_lock(call, OMP_LOCK_ATOMIC))
WRAP_BOTH(GOMP_atomic_start, enter_lock(call, OMP_LOCK_ATOMIC, LOCK_ISOLATING))
WRAP_BOTH(GOMP_atomic_end, leave_lock(call, OMP_LOCK_ATOMIC))
