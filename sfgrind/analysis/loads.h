/* Which bytes does this load read? Only those whose value can reach a store, an address, a branch
 * or a call. Compilers load more: whole vectors for some of their lanes, words for a part of them,
 * both sides of a choice, and a loop's variables ahead of the test that guards their use.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ANALYSIS_LOADS_H
#define SFGRIND_ANALYSIS_LOADS_H

#include "analysis/instruction.h"

/* An operation that lets bytes of a load pass or not, as the run decides: a conditional move, a
 * store under a mask, or an `and` or `or` with the result of a comparison. */
typedef struct {
   Addr instruction;
   OpKind kind;
   IROp operation;            /* of an OP_COMPUTE */
   Int index, count;          /* among the instruction's operations that could be such a gate */
   Int operand;               /* that has the loaded bytes */
   UInt loaded[WIDEST_VALUE]; /* for each byte of that, those of the load that it depends on */
} Gate;

enum { MOST_GATES = 32 };

/* The gates of bytes that are not read in any case. Returns how many, or 0 if they are too many. */
Int gates_of_load(Addr instruction, Gate *gates, bool *reaches_only_gates);

/* A bit for each byte. */
typedef struct {
   UInt read;
   UInt may_be_read;
   bool may_be_hoisted; /* that, and not a lane, is what is in doubt */
} BytesRead;

/* What is to be made of bytes that reach a gate. */
typedef enum { GATES_ARE_DOUBTED, GATES_ARE_SHUT, GATES_ARE_OPEN } GateState;

/* The running instruction must be the load or one of its gates. */
BytesRead bytes_read_by(Addr instruction, GateState gates);

#endif
