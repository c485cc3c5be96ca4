/* The part of OpenMP 5's tools interface that is used, with the numbers of the specification, so
 * that the build needs no omp-tools.h.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PRELOAD_OMPT_H
#define SFGRIND_PRELOAD_OMPT_H

#include "preload/openmp.h"

typedef union {
   uint64_t value;
   void *pointer;
} OmptData;

typedef void OmptFunction(void);
typedef OmptFunction *OmptLookup(const char *name);

typedef struct {
   int (*initialize)(OmptLookup *lookup, int device, OmptData *data);
   void (*finalize)(OmptData *data);
   OmptData data;
} OmptTool;

enum {
   ON_PARALLEL_BEGIN = 3,
   ON_PARALLEL_END,
   ON_TASK_CREATE,
   ON_TASK_SCHEDULE,
   ON_IMPLICIT_TASK,
   ON_SYNC_REGION_WAIT = 16,
   ON_SYNC_REGION = 23
};
enum { SET_SOMETIMES = 3 };
enum { SCOPE_BEGIN = 1, SCOPE_END };
enum { SYNC_TASKWAIT = 5, SYNC_TASKGROUP, SYNC_REDUCTION, SYNC_LAST_BARRIER = 10 };
enum { TASK_IS_INITIAL = 1, TASK_IS_TASKWAIT = 0x10, TASK_IS_FINAL = 0x20000000 };
enum {
   STATUS_COMPLETE = 1,
   STATUS_YIELD,
   STATUS_CANCEL,
   STATUS_DETACH,
   STATUS_EARLY_FULFIL,
   STATUS_LATE_FULFIL,
   STATUS_SWITCH,
   STATUS_TASKWAIT_COMPLETE
};

/* Every __kmpc entry point for a construct starts with a source location and a thread's id. */
enum { FIRST = 2 };

#pragma GCC visibility push(hidden)

/* What a wrapper knows of the region that its thread is about to begin. */
typedef struct {
   Word outlined;
   bool loop_is_dynamic; /* of a combined construct */
} RegionNote;

extern PER_THREAD RegionNote next_region;

/* For a task that is about to run. `start` is 0 if none is in its way. */
void kmp_run_below_dead_frames(const OmptData *task, Word start);
Word kmp_declare_task(const OmptData *parent, const OmptData *data, bool is_final,
                      Word return_address);

#pragma GCC visibility pop

#endif
