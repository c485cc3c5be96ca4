/* Which bytes of its operands make each byte of a computation's result.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ANALYSIS_LANES_H
#define SFGRIND_ANALYSIS_LANES_H

#include "analysis/instruction.h"

/* In rising order of what they do to a value. */
typedef enum {
   EFFECT_RESIZES, /* it widens an integer, or keeps its low part */
   EFFECT_MOVES,
   EFFECT_ADDS,
   EFFECT_COMPUTES,
   EFFECT_COMPARES /* each lane becomes all ones or all zeros */
} Effect;

Effect lanes_effect(const Op *op);
/* Whether it is a bitwise `and` or `or`, so that either operand may mask the other. */
bool lanes_are_masked(const Op *op);
/* Whether its second operand says where the lanes of its first go. */
bool lanes_are_permuted(const Op *op);

/* For each byte of the result, a bit for each byte of that operand on which it depends. `other` is
 * the other operand's value if that is a known constant, and else NULL. Valid until the next call.
 */
const UInt *lanes_map(const Instruction *instruction, const Op *op, Int operand,
                      const UChar *other);
/* Computes the result from constants. False if that is not known how. */
bool lanes_fold(const Instruction *instruction, const Op *op, const UChar *const *operands,
                UChar *result);
/* The bytes of an OP_CONSTANT. */
void lanes_of_constant(const Op *op, UChar *bytes);

#endif
