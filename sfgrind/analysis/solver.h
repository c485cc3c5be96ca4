/* The one data-flow solver. It carries a state along every path from an instruction, joins states
 * where paths meet, and goes on until none changes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ANALYSIS_SOLVER_H
#define SFGRIND_ANALYSIS_SOLVER_H

#include "analysis/instruction.h"

typedef struct Problem Problem;

/* A question's own context follows this in a larger struct. */
struct Problem {
   SizeT state_size;
   /* Returns false where the path ends. Equal states must be equal as bytes. */
   bool (*step)(Problem *problem, const Instruction *instruction, void *state);
   void (*join)(Problem *problem, void *into, const void *other, Addr block);
   /* If the graph is known: the block's place in reverse postorder, from 1 on, or 0 if none starts
    * at the address. States then need not grow steadily, for each loop starts afresh whenever its
    * entry changes. */
   UInt (*order)(Problem *problem, Addr address);
   Int budget;       /* of blocks run, which the solver counts down */
   bool is_answered; /* set by `step` to stop early */
   bool is_settled;  /* with a graph, a last round is made, in which each state is final */
};

/* False if the budget ran out, or a path led to no code. */
bool solve(Problem *problem, Addr start, const void *state);

#endif
