/* Giving libgomp its defaults without changing the environment.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#include "preload/gomp.h"
#include "preload/state.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>

void run_outlined(void (*function)(void *), void *data)
{
   bool in_runtime = openmp.in_runtime;
   openmp.in_runtime = false;
   function(data);
   openmp.in_runtime = in_runtime;
}

static Word read_environment(const Call *call)
{
   const char *name = (const char *)call->arg[0];
   Word value = invoke(call);
   /* Without OMPT, libomp's regions and tasks would pass unseen. */
   if (value && !strcmp(name, "OMP_TOOL") && request1(REQUEST_RUNTIME_BASE, call->caller))
      return 0;
   /* Every copy of TBB asks this as it starts, even one that is linked in and stripped. */
   if (name[0] == 'T' && !strcmp(name, "TBB_VERSION"))
      request1(REQUEST_TBB_STARTED, call->caller);
   if ((name[0] != 'G' && name[0] != 'O') || !request1(REQUEST_IS_LIBGOMP, call->caller))
      return value;
   /* Only one thread runs at a time, so spinning could only delay the one that is waited for. */
   if (!strcmp(name, "GOMP_SPINCOUNT"))
      return (Word) "0";
   return !value && !strcmp(name, "OMP_NUM_THREADS") ? (Word)default_team_size() : value;
}

/* A process may load several copies. Each asks first as it starts, and later from another place. */
static bool is_starting(Word caller)
{
   static struct {
      Word base, caller;
   } first[MOST_RUNTIME_COPIES];
   Word base = request1(REQUEST_RUNTIME_BASE, caller);
   for (unsigned i = 0; i < MOST_RUNTIME_COPIES; i++) {
      if (!first[i].caller)
         first[i].base = base, first[i].caller = caller;
      if (first[i].base == base)
         return first[i].caller == caller;
   }
   return false;
}

/* From release 13 on, libgomp reads OMP_NUM_THREADS without getenv. Its default is the number of
 * processors that it finds as it starts. */
static Word count_processors(const Call *call)
{
   Word result = invoke(call);
   if ((int)result || !request1(REQUEST_IS_LIBGOMP, call->caller) || !is_starting(call->caller)
       || getenv("OMP_PROC_BIND") || getenv("OMP_PLACES") || getenv("GOMP_CPU_AFFINITY"))
      return result;
   cpu_set_t *processors = (cpu_set_t *)call->arg[2];
   CPU_ZERO_S(call->arg[1], processors);
   for (Word i = request(REQUEST_TEAM_SIZE); i-- > 0;)
      CPU_SET_S(i, call->arg[1], processors);
   return result;
}

WRAP(LIBC, getenv, (read_state(environment_state), read_environment(call)))
WRAP(LIBC, pthread_getaffinity_np, count_processors(call))
WRAP(LIBPTHREAD, pthread_getaffinity_np, count_processors(call))
