/* Sets of registers, and whether code will read what they hold.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ANALYSIS_REGISTERS_H
#define SFGRIND_ANALYSIS_REGISTERS_H

#include "tool/valgrind_api.h"

/* A bit for each vector register, each general one, and the flags. */
typedef ULong Registers;

static inline bool guest_is_general_register(Int guest_offset)
{
   return guest_offset >= GUEST_OFFSET(RAX) && guest_offset <= GUEST_OFFSET(R15);
}

static inline bool guest_is_vector_register(Int guest_offset)
{
   return guest_offset >= GUEST_OFFSET(YMM0) && guest_offset < GUEST_OFFSET(YMM16);
}

/* The empty set for any other part of the guest's state. */
Registers register_at_offset(Int guest_offset);

Registers registers_overwritten_by(const IRSB *block, const IRStmt *put);

/* These go by the calling convention. `callee` may be "". */
Registers registers_for_arguments(void);
Registers registers_dead_at_return(void);
Registers registers_dead_at_call(const HChar *callee);
/* Whether it is a lock's or a runtime's function that is known to take no more. */
bool callee_takes_one_argument(const HChar *callee);

/* Whether no way on from the instruction reads any of them. Not to be called while a superblock is
 * being instrumented. */
bool registers_are_dead_at(Addr instruction, Registers registers);

#endif
