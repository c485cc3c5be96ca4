/* What is known of a function by its name, through the PLT and before it is bound.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ANALYSIS_CALLEE_H
#define SFGRIND_ANALYSIS_CALLEE_H

#include "analysis/instruction.h"

typedef enum {
   CALLEE_NEVER_RETURNS = 1,
   CALLEE_IS_OPENMPS = 2,
   CALLEE_IS_PURE = 4,         /* compilers know that it changes nothing */
   CALLEE_TAKES_VECTORS = 8,   /* some arguments may be in vector registers */
   CALLEE_COUNTS_VECTORS = 16, /* and RAX says how many, as for any variadic function */
   CALLEE_IS_UNNAMED = 32      /* nothing is known but what its code shows */
} CalleeTrait;

/* What it does to the origins of values: see machine_calls.c. */
typedef enum {
   ROLE_NONE,
   ROLE_THREAD_NUMBER, /* its result differs from thread to thread of a team */
   ROLE_TEAM_SIZE,
   ROLE_SINGLE,
   ROLE_SHARES_WORK,
   ROLE_SHARES_NARROW_WORK, /* with bounds of 32 bits */
   ROLE_BARRIER,
   ROLE_LOCKS,
   ROLE_UNLOCKS,
   ROLE_GOMP_TASK,
   ROLE_GOMP_TASKLOOP,
   ROLE_KMP_TASK,
   ROLE_KMP_ALLOCATES_TASK
} CalleeRole;

struct Callee {
   const HChar *pattern;
   Int integer_arguments; /* at most */
   unsigned traits;
   CalleeRole role;
};

const Callee *callee_named(const HChar *name);
const Callee *callee_of(const Instruction *call);

#endif
