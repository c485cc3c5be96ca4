/* The client's code as flat IR, one basic block at a time, for questions that look further than the
 * superblock that Valgrind shows. VEX has one arena: a block lasts until the next, and none may be
 * asked for while a superblock is being instrumented.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ANALYSIS_LIFT_H
#define SFGRIND_ANALYSIS_LIFT_H

#include "tool/valgrind_api.h"

/* NULL if there is no code. */
const IRSB *lift_block(Addr address);

/* What the block assigns to the operand, or else the operand. */
const IRExpr *lifted_definition(const IRSB *block, const IRExpr *operand);
/* Where the block's last jump or call goes; 0 if only the run can tell. */
Addr lifted_target(const IRSB *block);
/* The address behind its last instruction. */
Addr lifted_end(const IRSB *block);
/* The name of the function that it calls, or jumps into. As for callee_name. */
const HChar *lifted_callee(const IRSB *block);
/* Where this function goes on after the block; 0 if it does not, or only the run can tell. */
Addr lifted_successor(const IRSB *block);
/* The target of a conditional jump; 0 for any other statement. */
Addr lifted_branch(const IRStmt *statement);

/* Whether the value is computed from a temporary that is marked. Any flat IR will do. */
bool lifted_depends_on(const IRExpr *value, const bool *marked);

#endif
