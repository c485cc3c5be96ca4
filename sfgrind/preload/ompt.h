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

typedef struct {
   OmptData variable;
   int type;
} OmptDependence;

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
   ON_DEPENDENCES = 18,
   ON_WORK = 20,
   ON_SYNC_REGION = 23
};
enum { SCOPE_BEGIN = 1, SCOPE_END };
enum { SYNC_TASKWAIT = 5, SYNC_TASKGROUP, SYNC_REDUCTION };
enum { WORK_SINGLE_EXECUTOR = 3 };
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
enum { TYPE_IN = 1, TYPE_OUT, TYPE_INOUT, TYPE_MUTEX, TYPE_SOURCE, TYPE_SINK, TYPE_SET };

/* libomp calls a task undeferred also when it merely chooses to run it at once, so the wrappers
 * note when the program asks for that. */
typedef struct {
   bool asked;
   const OmptData *by; /* known from its first task on */
} Undeferring;

extern PER_THREAD Undeferring undeferring __attribute__((visibility("hidden")));

#endif
