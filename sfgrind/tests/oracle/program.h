/* The oracle: what each step means, and which bytes race. It shares no code with the tool.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef ORACLE_PROGRAM_H
#define ORACLE_PROGRAM_H

#include "dag.h"
#include "step.h"

enum { ROOT_TASK = 0, ROOT_SCOPE = 0 };

typedef enum { TASK_PENDING, TASK_RUNNING, TASK_ENDED } TaskState;

typedef struct {
   Step declaration;
   TaskState state;
   guint node;         /* its latest strand */
   guint continuation; /* the parent's strand after the declaration */
   guint home;         /* the scope that it belongs to */
   guint scope;        /* its innermost open scope, else its home */
   guint guards;       /* a bit for each Guard held */
   guint gets;
} Task;

typedef struct {
   guint owner, outer;
   gboolean named; /* false for the scopes that the root and a future are by themselves */
} Scope;

typedef enum { BYTE_UNTOUCHED, BYTE_RACE_FREE, BYTE_RACY } Verdict;

typedef struct {
   GArray *steps;
   GArray *accesses;
   Dag *dag;
   Task tasks[MAX_TASKS];
   Scope scopes[MAX_SCOPES];
   guint task_count, scope_count;
   guint signals[KEYS]; /* a node after all signals so far, or 0 */
   guint8 verdicts[WINDOW_BYTES];
} Program;

Program *program_new(void);
void program_free(Program *program);

/* Runs one more step. Numbers the task or scope that it makes, and returns it as stored. */
Step program_append(Program *program, Step step);

/* Must `task` end before `step` can run? */
gboolean program_joins(const Program *program, const Step *step, guint task);
/* How many tasks have made an access that would race with this one? */
guint program_count_rivals(const Program *program, const Step *access);

#endif
