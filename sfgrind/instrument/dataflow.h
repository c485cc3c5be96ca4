/* What a superblock in flat IR does with its values.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_INSTRUMENT_DATAFLOW_H
#define SFGRIND_INSTRUMENT_DATAFLOW_H

#include "analysis/lift.h"
#include "analysis/registers.h"
#include "instrument/instruction.h"

typedef struct {
   const IRSB *block;
   IRExpr **definition; /* by temporary; NULL where it is no plain assignment */
   bool *derived;       /* scratch, by temporary */
   bool has_choice;
} Dataflow;

Dataflow dataflow_analyse(const IRSB *block);

/* An address, as a temporary and a constant. */
typedef struct {
   IRTemp base; /* IRTemp_INVALID for a constant address */
   Long offset;
} Pointer;

Pointer dataflow_pointer(const Dataflow *flow, const IRExpr *address);
/* Whether the two are computed alike. Loads from one address are taken to give one value. */
bool dataflow_same_address(const Dataflow *flow, const IRExpr *a, const IRExpr *b);
/* Whether the address is a constant distance from the register's value on entry to the block. */
bool dataflow_is_relative_to(const Dataflow *flow, const IRExpr *address, Int guest_offset);
/* Whether it is a local variable of unoptimised code. */
bool dataflow_is_spill(const Dataflow *flow, const IRExpr *address);

/* Whether it lies in the arguments of the client request that ends the block. */
bool dataflow_is_in_request(const Dataflow *flow, const IRExpr *address);

typedef struct {
   bool used;   /* beyond setting flags that nothing reads */
   bool tested; /* for equality, by the next branch */
   Int branch;  /* that branch's statement, if the value decides it; else 0 */
} ValueUse;

/* Follows the value of `temporary`, which `statement` sets, up to the next branch. */
ValueUse dataflow_follow(const Dataflow *flow, Int statement, IRTemp temporary);
/* Whether the value depends on a temporary that is marked in `flow->derived`. */
static inline bool dataflow_is_derived(const Dataflow *flow, const IRExpr *value)
{
   return lifted_depends_on(value, flow->derived);
}

Instruction dataflow_instruction_of(const Dataflow *flow, Int statement);

/* If the loaded value goes nowhere but into one arm of a conditional move, its statement; else 0.
 */
Int dataflow_sole_choice(const Dataflow *flow, Int load);
bool dataflow_choice_takes_if_true(const Dataflow *flow, Int load, Int choice);

/* Whether the block moves a floating-point value into a general register before the statement. */
bool dataflow_handles_reals(const Dataflow *flow, Int statement);
/* Whether nothing will read the register after the statement, as far as the block shows. */
bool dataflow_register_dies(const Dataflow *flow, Int statement, Int guest_offset);

static inline bool same_pointer(Pointer a, Pointer b)
{
   return a.base == b.base && a.offset == b.offset;
}

#endif
