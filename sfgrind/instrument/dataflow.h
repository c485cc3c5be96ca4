/* What a superblock in flat IR does with its values.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_INSTRUMENT_DATAFLOW_H
#define SFGRIND_INSTRUMENT_DATAFLOW_H

#include "instrument/instruction.h"

typedef struct {
   const IRSB *block;
   IRExpr **definition; /* by temporary; NULL where it is no plain assignment */
   bool *derived;       /* scratch, by temporary */
} Dataflow;

Dataflow dataflow_analyse(const IRSB *block);

/* An address, as a temporary and a constant. */
typedef struct {
   IRTemp base; /* IRTemp_INVALID for a constant address */
   Long offset;
} Pointer;

Pointer dataflow_pointer(const Dataflow *flow, const IRExpr *address);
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
/* Whether the load is that of a loop which does nothing but wait for the value to change. */
bool dataflow_is_spin(const Dataflow *flow, Int statement);

#endif
