/* Addresses in the superblock that is being instrumented, as far as they decide what to emit.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_INSTRUMENT_SUPERBLOCK_H
#define SFGRIND_INSTRUMENT_SUPERBLOCK_H

#include "tool/valgrind_api.h"

typedef struct {
   const IRSB *block;
   IRExpr **definition; /* by temporary; NULL where it is no plain assignment */
} Superblock;

Superblock superblock_of(const IRSB *block);

/* An address, as a temporary and a constant. */
typedef struct {
   IRTemp base; /* IRTemp_INVALID for a constant address */
   Long offset;
} Pointer;

Pointer superblock_pointer(const Superblock *in, const IRExpr *address);
/* Whether the address is a constant distance from the register's value on entry to the block. */
bool superblock_is_relative_to(const Superblock *in, const IRExpr *address, Int guest_offset);
/* Whether it is a local variable of unoptimised code. */
bool superblock_is_local(const Superblock *in, const IRExpr *address);
/* Whether it lies in the arguments of the client request that ends the block. */
bool superblock_is_in_request(const Superblock *in, const IRExpr *address);

#endif
