/* An abstract machine, whose registers and frame hold where each value came from in place of the
 * value. See origins.h.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ANALYSIS_ORIGIN_MACHINE_H
#define SFGRIND_ANALYSIS_ORIGIN_MACHINE_H

#include "analysis/origins.h"

typedef struct {
   Origin origin : 8;
   Long offset : 56; /* the constant, or the distance into the frame or TLS; else 0 */
} Value;

typedef struct {
   Int offset, size;
   Value value;
} FrameSlot;

enum { MACHINE_REGISTERS = 16, MACHINE_SLOTS = 64 };

/* All zero knows nothing. Two that are equal as bytes are equal. */
typedef struct {
   Value general[MACHINE_REGISTERS], vector[MACHINE_REGISTERS];
   FrameSlot slot[MACHINE_SLOTS]; /* by distance from the stack pointer on entry */
   Int slots, locks_held;
   Int is_guarded; /* a branch that may depend on the thread has been passed */
   Int has_logged; /* something that may depend on the thread has been stored in shared memory */
   Int met_single;
   Int compared_with; /* the constant in the last comparison, or else -1 */
   Long cases;        /* that the last branch let through, if it was a switch's test of its range */
} Machine;

static inline Value value_of(Origin origin, Long offset)
{
   return (Value){origin, offset};
}

static inline bool value_is_in_doubt(Value value)
{
   return value.origin == ORIGIN_SUSPECT || value.origin == ORIGIN_HANDED;
}

static inline bool value_is_shared(Value value)
{
   return value.origin == ORIGIN_SHARED || value_is_in_doubt(value)
          || value.origin == ORIGIN_CONSTANT;
}

#define MACHINE_REGISTER(machine, name) \
   ((machine)->general[(GUEST_OFFSET(name) - GUEST_OFFSET(RAX)) / sizeof(UWord)])

/* Whether anything is known of these bytes of the frame. */
bool machine_knows(const Machine *machine, Long offset, Int size);
Value machine_load(const Machine *machine, Long offset, Int size);
void machine_store(Machine *machine, Long offset, Int size, Value value);
/* Keeps of `into` what holds for both. Returns whether that changed it. */
bool machine_merge(Machine *into, const Machine *other);

/* Runs one statement. `temporaries` has room for those of its block. Returns whether it loads or
 * stores, and if so sets `*address`. */
bool machine_run(Machine *machine, const IRSB *block, const IRStmt *statement, Value *temporaries,
                 Value *address);

Value machine_operand(const IRExpr *operand, const Value *temporaries);

Origin machine_merge_origins(Origin a, Origin b);

#endif
