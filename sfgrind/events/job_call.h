/* Calls that are a pool's jobs: those that --task-fn names, and those of pools that are known.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_EVENTS_JOB_CALL_H
#define SFGRIND_EVENTS_JOB_CALL_H

#include "tool/valgrind_api.h"

typedef struct JobFunction JobFunction;

/* NULL unless the function, by its demangled name, may run jobs. */
JobFunction *job_function_named(const HChar *name);
/* Called by the instrumented code at its first instruction. */
void job_call_begin(JobFunction *function);

#endif
