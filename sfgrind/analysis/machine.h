/* An abstract machine, whose registers and frame hold what is known of each value without running
 * the code: what it is equal to, and whether it depends on the thread.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ANALYSIS_MACHINE_H
#define SFGRIND_ANALYSIS_MACHINE_H

#include "analysis/instruction.h"
#include "analysis/origins.h"

/* A symbol plus a constant. Two values are equal if both parts are; loads from one address outside
 * the frame are taken to give one value. */
typedef struct {
   UWord symbol; /* 0 in a constant; in a constant vector, the address of its bytes */
   Long offset;
   UInt set_in; /* the order of the last block that may give the symbol another value */
   UChar origin;
   bool is_constant_vector;
   UShort is_mask; /* it stems from comparisons of vectors */
} Value;

/* What a function is given has small symbols: its registers', and then its stack's. */
enum {
   SYMBOL_REGISTERS = 1,
   SYMBOL_FRAME = SYMBOL_REGISTERS + GUEST_OFFSET(RSP),
   SYMBOL_TLS = SYMBOL_REGISTERS + TLS_BASE_OFFSET,
   SYMBOL_STACK = SYMBOL_REGISTERS + STATE_BYTES,
   STACK_ARGUMENT_BYTES = 512,
   SYMBOLS_GIVEN = SYMBOL_STACK + STACK_ARGUMENT_BYTES
};

/* A place is a distance from the stack pointer on entry. The far ones stand for other storage. */
enum { PLACE_OWN_BLOCK = 1 << 24, PLACE_NEW_BLOCK = 2 << 24, PLACE_REGISTERS = 3 << 24 };

typedef struct {
   Int place, size;
   Value value;
} Slot;

enum { MACHINE_SLOTS = 160 };

/* Two that are equal are equal as bytes. */
typedef struct {
   Slot slot[MACHINE_SLOTS]; /* by place; they cover all registers */
   Int slots, locks_held;
   Int is_guarded; /* a branch that may depend on the thread has been passed */
   Int has_logged; /* something that may depend on the thread has been stored in shared memory */
   Int met_single, in_task;
   Int in_region; /* its start has come from that of an OpenMP region */
   Int cases;     /* that the last branch let through, if it tested a range */
} Machine;

static inline bool value_is_same(Value a, Value b)
{
   return a.symbol == b.symbol && a.offset == b.offset;
}

static inline Value value_in_frame(Long place)
{
   return (Value){.symbol = SYMBOL_FRAME, .offset = place};
}

/* One that equals no other. `where` and `which` tell it apart. */
Value value_new(Addr where, Long which, UInt order, Origin origin);
/* False unless it is a constant. */
bool value_bytes(Value value, Int size, UChar *bytes);
Origin origins_joined(Origin a, Origin b);

/* `arguments` is the origin of those in general registers and on the stack. */
void machine_start(Machine *machine, Origin arguments);
Value machine_load(const Machine *machine, Long place, Int size);
void machine_store(Machine *machine, Long place, Int size, Value value);

static inline Value machine_register(const Machine *machine, Int number)
{
   return machine_load(machine, PLACE_REGISTERS + register_offset(number), sizeof(UWord));
}

static inline void machine_set_register(Machine *machine, Int number, Value value)
{
   machine_store(machine, PLACE_REGISTERS + register_offset(number), sizeof(UWord), value);
}

void machine_join(Machine *into, const Machine *other, Addr block, UInt order, bool starts_loop);
/* Runs an instruction of the block with that order, and gives the value of each operation. */
void machine_run(Machine *machine, const Instruction *instruction, UInt order, Value *values);

/* machine_calls.c. Both are for a call that machine_run has just run. */

/* The function that it runs, directly or as a task, and the state in which that starts; or 0. */
Addr machine_enter(const Machine *machine, const Instruction *call, Machine *callee);
void machine_return(Machine *machine, const Instruction *call, UInt order);

#endif
