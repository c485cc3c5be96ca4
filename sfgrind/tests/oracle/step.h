/* One step of a random program. A script is a file of steps, in the order in which they run.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef ORACLE_STEP_H
#define ORACLE_STEP_H

#include <glib.h>

enum {
   WINDOW_BYTES = 16384, /* each program has this much fresh, page-aligned memory */
   MAX_TASKS = 256,
   MAX_SCOPES = 512,
   MAX_THREADS = 4,
   MAX_ACCESS_BYTES = 32,
   KEYS = 3, /* of each kind: locks, signals, dependences, operation objects */
};

typedef enum {
   STEP_PROGRAM,
   STEP_READ,
   STEP_WRITE,
   STEP_UPDATE,
   STEP_ENTER, /* operand: a Guard */
   STEP_LEAVE,
   STEP_TASK_BEGIN,
   STEP_TASK_END,
   STEP_SCOPE_END, /* closes a finish, taskgroup, parallel region or phase */

   STEP_SPAWN, /* operand of a declaration: the new task */
   STEP_ASYNC,
   STEP_ASYNC_IN,
   STEP_CREATE,
   STEP_SYNC,
   STEP_FINISH,
   STEP_GET,
   STEP_SIGNAL,
   STEP_WAIT,

   /* OpenMP steps are stored depth-first, and the runtime picks the schedule. */
   STEP_PARALLEL, /* size: the team's */
   STEP_PHASE,    /* what a team does up to its next barrier */
   STEP_MEMBER,   /* one thread's share of a phase */
   STEP_SINGLE,
   STEP_OMP_TASK,
   STEP_UNDEFERRED_TASK,
   STEP_TASKGROUP,
   STEP_TASKWAIT,
   STEP_TASKWAIT_DEPEND,
} StepKind;

/* Two accesses under a common guard do not race. In OpenMP the locks are named criticals. */
typedef enum { GUARD_LOCK, GUARD_ISOLATED = GUARD_LOCK + KEYS, GUARD_OPERATION, GUARDS } Guard;

typedef enum { DEPEND_NONE, DEPEND_IN, DEPEND_OUT, DEPEND_INOUT } Depend;

typedef struct {
   StepKind kind;
   guint thread;
   guint task;
   guint operand;
   guint scope; /* the one opened, closed or named */
   guint offset, size;
   guint length; /* OpenMP: the number of steps in the construct that this one opens */
   Depend depend[KEYS];
} Step;

/* How an interpreter's log tells where memory lies and how far the run has come. */
#define LOG_ARENA "oracle-arena: "
#define LOG_PROGRAM "oracle-program"
#define LOG_DONE "oracle-done"

#endif
