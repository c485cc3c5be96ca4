/* The one representation of the client's code. An instruction is a short list of operations, each
 * of which names earlier ones as its operands.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ANALYSIS_INSTRUCTION_H
#define SFGRIND_ANALYSIS_INSTRUCTION_H

#include "analysis/x86.h"

typedef enum {
   OP_CONSTANT, /* `constant`; in a vector, each of its bits stands for a byte */
   OP_GET,      /* the registers' bytes from the offset `constant` on */
   OP_PUT,      /* the same, and a value */
   OP_LOAD,     /* an address */
   OP_STORE,    /* an address, a value, and a condition if it has one */
   OP_SWAP,     /* an address, a value, and the value that is expected there */
   OP_COMPUTE,  /* `operation` */
   OP_SELECT,   /* a value if true, a value if false, and the condition */
   OP_BRANCH,   /* a condition, or the target of a computed jump or call */
   OP_OPAQUE    /* it has no model: its operands are used, and its result is unknown */
} OpKind;

enum { MOST_OPERANDS = 6, OPERAND_ADDRESS = 0, OPERAND_VALUE, OPERAND_CONDITION };

typedef struct {
   UChar kind, count;
   UChar size;       /* of its result, or of what it puts or stores */
   UShort operation; /* VEX's IROp */
   UShort operand[MOST_OPERANDS];
   ULong constant;
} Op;

typedef enum {
   TRANSFER_NONE,
   TRANSFER_JUMP, /* also a branch, a switch, or a trap that leads nowhere */
   TRANSFER_CALL,
   TRANSFER_TAIL_CALL, /* a jump to another object's function */
   TRANSFER_RETURN
} Transfer;

typedef struct Callee Callee;

typedef struct Instruction {
   Encoding encoding;
   Transfer transfer;
   bool is_computed;         /* only the run can tell where it jumps, unless it has successors */
   bool calls_own_object;    /* directly, and not through its linkage table */
   Addr slot;                /* in the global offset table, if it calls or jumps through one */
   const Callee *callee;     /* of a call: see callee.h */
   Addr *successor;          /* within the function; a switch has those that function.c has found */
   ULong touched;            /* the state_words that it gets or puts */
   struct Instruction *next; /* see instruction_after */
   Int successors, ops;
   Op op[];
} Instruction;

/* NULL if there is no code, or if it is not a file's and so may change. */
Instruction *instruction_at(Addr address);
/* Likewise, its first successor. */
Instruction *instruction_after(Instruction *instruction);
void instruction_add_successor(Instruction *instruction, Addr successor);
/* The first operation of that kind, or NULL. */
const Op *instruction_find(const Instruction *instruction, OpKind kind);

size_t instructions_kept(void);
void instructions_forget(void);

/* Decoding uses VEX's memory, so while VEX translates, its IR must be set aside meanwhile. */
void translation_set_aside(void);
void translation_take_back(void);

#endif
