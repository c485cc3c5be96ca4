/* What is particular to x86-64: its registers, its calling convention, and the little about an
 * instruction that its operations do not show.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ANALYSIS_X86_H
#define SFGRIND_ANALYSIS_X86_H

#include "tool/valgrind_api.h"

/* The general registers have the processor's numbers, and the vector registers follow them. */
enum { RAX, RCX, RDX, RSP = 4, RBP, RSI, RDI, R8, R9, FIRST_VECTOR = 16, REGISTERS = 32 };
enum { WIDEST_VALUE = 32, INTEGER_ARGUMENTS = 6, VECTOR_ARGUMENTS = 8 };

typedef UInt Registers; /* a bit for each */
#define CALLER_SAVED 0xFFFF0FC7U
#define RESULT_REGISTERS (1U << RAX | 1U << RDX | 3U << FIRST_VECTOR)

/* Places in the guest's state. The flags are kept as the last operation and its operands. */
enum {
   FLAGS_OFFSET = GUEST_OFFSET(CC_OP),
   FLAGS_SIZE = 4 * sizeof(UWord),
   COMPARED_OFFSET = GUEST_OFFSET(CC_DEP2),
   OLD_CARRY_OFFSET = GUEST_OFFSET(CC_NDEP),
   TLS_BASE_OFFSET = GUEST_OFFSET(FS_CONST),
   STATE_WORDS = REGISTERS + 17,                    /* see state_words */
   STATE_BYTES = GUEST_OFFSET(YMM16) + WIDEST_VALUE /* x87 and VEX's own state lie beyond */
};

static inline Int register_offset(Int number)
{
   return number < FIRST_VECTOR ? GUEST_OFFSET(RAX) + number * (Int)sizeof(UWord)
                                : GUEST_OFFSET(YMM0) + (number - FIRST_VECTOR) * WIDEST_VALUE;
}

/* A bit for each word of the state that these bytes lie in, with a vector register as one. */
static inline ULong state_words(Int offset, Int size)
{
   Int vector = offset - register_offset(FIRST_VECTOR);
   Int first = offset / (Int)sizeof(UWord), last = (offset + size - 1) / (Int)sizeof(UWord);
   return vector >= 0 ? 1ULL << (REGISTERS + vector / WIDEST_VALUE)
                      : (2ULL << last) - (1ULL << first);
}

static inline Range state_word_bytes(Int word)
{
   UWord start = word < REGISTERS ? word * sizeof(UWord)
                                  : (UWord)register_offset(word - REGISTERS + FIRST_VECTOR);
   return (Range){start, start + (word < REGISTERS ? sizeof(UWord) : WIDEST_VALUE)};
}

static inline Int register_size(Int number)
{
   return number < FIRST_VECTOR ? (Int)sizeof(UWord) : WIDEST_VALUE;
}

static inline Int argument_register(Int index)
{
   return (const Int[INTEGER_ARGUMENTS]){RDI, RSI, RDX, RCX, R8, R9}[index];
}

typedef enum {
   INSTRUCTION_OTHER,
   INSTRUCTION_CALL,
   INSTRUCTION_JUMP, /* with a 32-bit distance or through a pointer, as a tail call may be */
   INSTRUCTION_PUSH, /* its store only saves a value */
   INSTRUCTION_POP,  /* its loads only restore one; also ret and leave */
   INSTRUCTION_EXCHANGE,
   INSTRUCTION_COMPARE_EXCHANGE,
   INSTRUCTION_ARITHMETIC, /* any other with a LOCK prefix */
   INSTRUCTION_FENCE,
   INSTRUCTION_BRANCH_ON_EQUALITY,
   INSTRUCTION_BRANCH_ON_RANGE, /* as before a switch */
   INSTRUCTION_CONDITIONAL_MOVE,
   INSTRUCTION_TRAP,
   INSTRUCTION_AVX512
} InstructionKind;

typedef struct {
   Addr address;
   UInt length;
   InstructionKind kind;
   Addr target;            /* of a direct call or jump */
   bool goes_through_slot; /* a call or a jump through a pointer at a fixed address */
   bool uses_tls;
   bool reads_stack_guard;
   bool is_never_atomic; /* an x87 or string instruction */
   bool is_aligned_vector_move;
   bool has_data_prefix;
   bool restores_stack; /* as at the end of the scope of a variable-length array */
} Encoding;

/* With `length` 0 it is not known, and only the kind is to be relied on. */
Encoding encoding_at(Addr address, UInt length);

static inline bool encoding_is_locked(const Encoding *encoding)
{
   return encoding->kind >= INSTRUCTION_EXCHANGE && encoding->kind <= INSTRUCTION_FENCE;
}

#endif
