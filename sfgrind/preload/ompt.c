/* The front end for libomp: regions, barriers and tasks, through OMPT.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/ompt.h"

#include <stdlib.h>
#include <string.h>

extern char **environ;
/* pthread_atfork itself is in the static part of libc, which the preload does not link. */
// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
int __register_atfork(void (*prepare)(void), void (*parent)(void), void (*child)(void), void *dso);

typedef struct {
   Word team;
   bool loop_is_dynamic;
   OpenmpThread outside;
} Region;

PER_THREAD RegionNote next_region;

static void on_parallel_begin(OmptData *parent, const void *frame, OmptData *data)
{
   (void)parent, (void)frame;
   Region *region = malloc(sizeof *region);
   if (!region)
      abort();
   *region = (Region){request1(REQUEST_OMP_TEAM_BEGIN, next_region.outlined),
                      next_region.loop_is_dynamic, openmp};
   next_region = (RegionNote){0};
   data->pointer = region;
}

static void on_parallel_end(OmptData *data)
{
   Region *region = data->pointer;
   if (!region)
      return;
   request1(REQUEST_OMP_TEAM_END, region->team);
   openmp = region->outside;
   data->pointer = NULL;
   free(region);
}

/* The program's initial task has a region that no callback began; a league's teams have one. */
static void on_implicit_task(int endpoint, OmptData *data, OmptData *task, unsigned size,
                             unsigned number, int flags)
{
   (void)task; /* stays clear: libomp copies it to where a wait on dependences expects nothing */
   if (endpoint != SCOPE_BEGIN || !data || !data->pointer)
      return;
   const Region *region = data->pointer;
   openmp = (OpenmpThread){.loop_is_dynamic = region->loop_is_dynamic,
                           .in_league = flags & TASK_IS_INITIAL || region->outside.in_league};
   request4(REQUEST_OMP_MEMBER_BEGIN, region->team, number, size, flags & TASK_IS_INITIAL);
}

static void on_sync_region(int kind, int endpoint)
{
   if (!is_as_assumed(kind <= SYNC_LAST_BARRIER && endpoint <= SCOPE_END,
                      "a wait that OMPT tells of"))
      return;
   if (kind == SYNC_TASKGROUP && endpoint == SCOPE_BEGIN)
      request(REQUEST_OMP_TASKGROUP_BEGIN);
   else if (kind == SYNC_TASKWAIT && endpoint == SCOPE_END)
      request(REQUEST_OMP_TASKWAIT);
   else if (endpoint == SCOPE_END && kind != SYNC_TASKGROUP && kind != SYNC_REDUCTION
            && !openmp.in_cancellable_barrier)
      request(REQUEST_OMP_BARRIER_PASSED);
}

/* A taskgroup combines its reductions after the wait, but before its region ends. */
static void on_wait(int kind, int endpoint)
{
   if (kind == SYNC_TASKGROUP && endpoint == SCOPE_END)
      request(REQUEST_OMP_TASKGROUP_END);
}

/* A wait on dependences poses as a task; its wrapper has seen to it. */
static void on_task_create(const OmptData *parent, const void *frame, OmptData *task, int flags,
                           int has_dependences, Word return_address)
{
   (void)frame, (void)has_dependences;
   if (!(flags & TASK_IS_TASKWAIT))
      task->value = kmp_declare_task(parent, task, flags & TASK_IS_FINAL, return_address);
}

/* libomp yields after each task that it runs. Under Valgrind that is a change of thread, which
 * costs more than a small task, so only a thread that has found no work gets to yield. */
static PER_THREAD bool has_just_run_task;

static Word yield_if_idle(const Call *call)
{
   bool idle = !has_just_run_task;
   has_just_run_task = false;
   return idle ? invoke(call) : 0;
}

WRAP(LIBC, sched_yield, yield_if_idle(call))

static void end_task(Word task)
{
   spread(request1(REQUEST_OMP_TASK_END, task));
   has_just_run_task = true;
}

/* A task's handle also serves as its event. */
static void on_task_schedule(const OmptData *prior, int status, const OmptData *next)
{
   Word task = prior ? prior->value : 0;
   if (!is_as_assumed(status <= STATUS_TASKWAIT_COMPLETE, "a task's status in OMPT")
       || status == STATUS_TASKWAIT_COMPLETE)
      return;
   if (status == STATUS_DETACH || status == STATUS_EARLY_FULFIL)
      request3(REQUEST_OMP_TASK_ATTACH, task, task, 0);
   if (status == STATUS_EARLY_FULFIL || status == STATUS_LATE_FULFIL)
      request1(REQUEST_OMP_FULFIL, task);
   else if (status == STATUS_SWITCH || status == STATUS_YIELD)
      kmp_run_below_dead_frames(next, request1(REQUEST_OMP_TASK_SWITCH, next ? next->value : 0));
   else
      end_task(task);
}

/* libomp reads the environment between its two calls to a tool, so defaults are lent for that long.
 */
static char **program_environment;

static void lend_defaults(void)
{
   static char team_size[sizeof "OMP_NUM_THREADS=" + TEAM_SIZE_DIGITS] = "OMP_NUM_THREADS=";
   const struct {
      const char *name;
      char *setting;
   } defaults[] = {{"OMP_NUM_THREADS", team_size},
                   {"KMP_LIBRARY", request(REQUEST_RUNS_SERIALLY) ? "KMP_LIBRARY=serial" : NULL},
                   {"KMP_BLOCKTIME", "KMP_BLOCKTIME=0"},
                   {"OMP_NUM_TEAMS", "OMP_NUM_TEAMS=2"},
                   {"KMP_TEAMS_THREAD_LIMIT", "KMP_TEAMS_THREAD_LIMIT=16"},
                   /* Else helper tasks would pose as the parents of a taskloop's tasks. */
                   {"KMP_TASKLOOP_MIN_TASKS", "KMP_TASKLOOP_MIN_TASKS=2000000000"}};
   enum { DEFAULTS = sizeof defaults / sizeof *defaults };
   size_t count = 0;
   while (environ && environ[count])
      count++;
   char **lent = calloc(count + DEFAULTS + 1, sizeof *lent);
   if (!lent || !environ) {
      free(lent);
      return;
   }
   memcpy(lent, environ, count * sizeof *lent);
   memcpy(strchr(team_size, '=') + 1, default_team_size(), TEAM_SIZE_DIGITS);
   for (size_t i = 0; i < DEFAULTS; i++)
      if (defaults[i].setting && !getenv(defaults[i].name))
         lent[count++] = defaults[i].setting;
   program_environment = environ;
   environ = lent;
}

/* Another thread may be reading the lent copy, so it is not freed. */
static void take_defaults_back(void)
{
   if (program_environment)
      environ = program_environment;
   program_environment = NULL;
}

/* libomp starts afresh in its own handler of a fork, without calling the tool. That handler is
 * registered between the two calls, so it runs between these two as well. */
static void now_and_in_forked_children(void (*action)(void))
{
   action();
   __register_atfork(NULL, NULL, action, NULL);
}

static int initialize(OmptLookup *lookup, int device, OmptData *data)
{
   (void)device, (void)data;
   static const struct {
      int event;
      OmptFunction *callback;
   } callbacks[] = {{ON_PARALLEL_BEGIN, (OmptFunction *)on_parallel_begin},
                    {ON_PARALLEL_END, (OmptFunction *)on_parallel_end},
                    {ON_IMPLICIT_TASK, (OmptFunction *)on_implicit_task},
                    {ON_SYNC_REGION, (OmptFunction *)on_sync_region},
                    {ON_SYNC_REGION_WAIT, (OmptFunction *)on_wait},
                    {ON_TASK_CREATE, (OmptFunction *)on_task_create},
                    {ON_TASK_SCHEDULE, (OmptFunction *)on_task_schedule}};
   now_and_in_forked_children(take_defaults_back);
   int (*set_callback)(int, OmptFunction *) =
      (int (*)(int, OmptFunction *))lookup("ompt_set_callback");
   bool all_set = true;
   for (size_t i = 0; i < sizeof callbacks / sizeof *callbacks; i++)
      all_set &= set_callback(callbacks[i].event, callbacks[i].callback) >= SET_SOMETIMES;
   if (all_set)
      request(REQUEST_OMP_TOOL_STARTED);
   runtime_at((Word)lookup); /* before there are workers */
   return 1;
}

static void finalize(OmptData *data)
{
   (void)data;
}

OmptTool *ompt_start_tool(unsigned version, const char *runtime)
{
   static OmptTool tool = {.initialize = initialize, .finalize = finalize};
   (void)version, (void)runtime;
   now_and_in_forked_children(lend_defaults);
   return &tool;
}
