/* Following a value forward, byte by byte, to all that the code does with it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ANALYSIS_USES_H
#define SFGRIND_ANALYSIS_USES_H

#include "analysis/function.h"

/* A bit for each byte of the value that is followed. */
typedef UInt Sources;

typedef enum {
   USE_STORED,
   USE_ADDRESS,
   USE_BRANCH,
   USE_EXPECTED, /* by a compare-and-swap */
   USE_GATED,    /* a condition or a mask lets it pass or not; it is followed no further */
   USE_SPILLED,  /* it is stored in the frame, where it is followed on */
   USE_RELOADED,
   USE_PASSED,   /* it is in a register that a callee may read */
   USE_RETURNED, /* or that the caller may */
   USE_UNKNOWN,  /* the walk has lost track of it */
   USE_NO_MORE,  /* a path ends that has not used it */
   USE_KINDS
} UseKind;

/* What has happened on some path to a use. */
typedef enum {
   PATH_WENT_BACK = 1, /* a jump to a lower address, which every loop has */
   PATH_BRANCHED = 2,
   PATH_TESTED = 4, /* a branch that the value decides */
   PATH_CALLED = 8,
   PATH_ADDED = 16, /* these three were done to the value */
   PATH_COMPUTED = 32,
   PATH_AS_REAL = 64
} PathMark;

typedef struct {
   UseKind kind;
   Sources sources; /* at a path's end, those that it may not have used */
   unsigned path;
   const Instruction *instruction;
   const Op *op;        /* NULL at a call, a return or a path's end */
   Int operand;         /* of the op */
   const Sources *byte; /* of that operand */
} Use;

typedef struct Walk Walk;

/* A question fills in the first part, and its own context follows in a larger struct. */
struct Walk {
   Problem problem;
   /* Sees each use, perhaps several times. May set `problem.is_answered`; false ends the path. */
   bool (*visit)(Walk *walk, const Use *use);
   bool stops_at_gates, follows_frame;
   const Addr *open_gates;  /* instructions that it passes even so, up to a 0; or NULL */
   bool looks_into_callees; /* else each may read all its arguments */

   Sources all, reached[USE_KINDS];
   Sources returned[REGISTERS], passed_as_words;

   const Instruction *first;
   const Function *function; /* see walk_point */
   Int chunks;
   Long chunk[24]; /* the parts of the frame that hold some of the value */
};

/* Follows what the instruction loads, or what it finds if it is locked. */
void walk_from_load(Walk *walk, Addr instruction);
/* Follows registers from before the instruction on. Their numbers are the sources. */
void walk_from_registers(Walk *walk, Addr instruction, Registers registers);
/* The instruction in the graph of the function that the walk began in, or NULL. */
const Point *walk_point(Walk *walk, const Instruction *instruction);

static inline Sources walk_used(const Walk *walk)
{
   return walk->reached[USE_STORED] | walk->reached[USE_ADDRESS] | walk->reached[USE_BRANCH]
          | walk->reached[USE_EXPECTED];
}

/* Gates and returns aside. What is put in the frame and not fetched again may be read by others. */
static inline Sources walk_may_be_used(const Walk *walk)
{
   return walk_used(walk) | walk->reached[USE_PASSED] | walk->reached[USE_UNKNOWN]
          | (walk->reached[USE_SPILLED] & ~walk->reached[USE_RELOADED]);
}

/* Whether the use is by a store or a swap at the address that the value was loaded from. */
bool walk_goes_back(Walk *walk, const Use *use);

/* What code does with registers, from some instruction to its function's return. */
typedef struct {
   Registers read, tested; /* `read` includes those that may be */
   Registers returned[REGISTERS];
} RegisterUses;

/* What the running thread's callers do with the result registers that `returned` fills. */
RegisterUses uses_by_callers(const Sources *returned);
void uses_forget(void);

#endif
