/* The state of the pass over one superblock, and its parts.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_INSTRUMENT_PASS_H
#define SFGRIND_INSTRUMENT_PASS_H

#include "instrument/dataflow.h"
#include "process/code.h"

/* A load that is checked only if a conditional move takes its value. */
typedef struct {
   Int load, statement;
} OpenChoice;

enum { MOST_OPEN_CHOICES = 8 };

typedef struct {
   IRSB *out;
   Dataflow flow;
   Int statement;
   Instruction instruction;
   CodeClass class;
   UInt uncounted; /* accesses since the last addition to the total */
   Int last_load;
   Addr restored_stack; /* the instruction that did, until the stack pointer is next written */
   bool in_task_runner, wrote_sp;
   OpenChoice choice[MOST_OPEN_CHOICES];
   Int choices;
} Pass;

/* moves.c. Each adds the check for the statement, which is still to be copied. `guard` may be NULL.
 */
void instrument_load(Pass *pass);
void instrument_store(Pass *pass);
void instrument_other_access(Pass *pass, IRExpr *address, Int size, bool is_write, IRExpr *guard);
/* These two come after their statements. */
void instrument_choices(Pass *pass);
void instrument_locked(Pass *pass, const IRCAS *swap);

/* calls.c */
void instrument_call(Pass *pass, IRExpr *return_slot);
void instrument_tail_call(Pass *pass);
void instrument_stack_pointer(Pass *pass);
void instrument_return(Pass *pass);

#endif
