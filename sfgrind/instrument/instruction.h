/* The little about an x86-64 instruction that VEX's IR does not show.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_INSTRUMENT_INSTRUCTION_H
#define SFGRIND_INSTRUMENT_INSTRUCTION_H

#include "tool/valgrind_api.h"

typedef enum {
   INSTRUCTION_OTHER,
   INSTRUCTION_CALL,
   INSTRUCTION_FAR_JUMP, /* with a 32-bit distance, as to another object's function */
   INSTRUCTION_PUSH,     /* its store only saves a value */
   INSTRUCTION_POP,      /* its loads only restore one; also ret and leave */
   INSTRUCTION_EXCHANGE,
   INSTRUCTION_COMPARE_EXCHANGE,
   INSTRUCTION_FETCH_ADD,
   INSTRUCTION_ARITHMETIC, /* any other with a LOCK prefix */
   INSTRUCTION_FENCE,
   INSTRUCTION_BRANCH_ON_EQUALITY
} InstructionKind;

typedef struct {
   Addr address;
   UInt length;
   Addr target; /* of a direct call or a far jump */
   InstructionKind kind;
   bool uses_tls;
   bool reads_stack_guard;
   bool is_never_atomic; /* an x87 or string instruction */
   bool is_aligned_vector_move;
   bool has_data_prefix;
   bool restores_stack; /* as at the end of the scope of a variable-length array */
} Instruction;

Instruction instruction_decode(Addr address, UInt length);

static inline bool instruction_is_locked(const Instruction *instruction)
{
   return instruction->kind >= INSTRUCTION_EXCHANGE && instruction->kind <= INSTRUCTION_FENCE;
}

/* Whether a short loop with a pause or a library call, such as usleep(10), closes soon after. */
bool instruction_waits_after(Addr address);

bool instruction_precedes_fence(const Instruction *instruction);
/* Whether a swap comes soon after, for which a load may fetch the expected value. */
bool instruction_precedes_swap(const Instruction *instruction);

#endif
