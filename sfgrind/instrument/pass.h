/* The state of the pass over one superblock, and its parts.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_INSTRUMENT_PASS_H
#define SFGRIND_INSTRUMENT_PASS_H

#include "analysis/x86.h"
#include "instrument/superblock.h"
#include "process/site.h"

typedef struct {
   IRSB *out;
   Superblock in;
   Int statement;
   Encoding instruction;
   CodeClass class;
   UInt uncounted;      /* accesses since the last addition to the total */
   Addr restored_stack; /* the instruction that did, until the stack pointer is next written */
   bool in_task_runner, wrote_sp;
   XArray *gates; /* see gates.h */
} Pass;

/* moves.c. Each adds the check for the statement, which is still to be copied. `guard` may be NULL.
 */
void instrument_load(Pass *pass);
void instrument_store(Pass *pass);
void instrument_other_access(Pass *pass, IRExpr *address, Int size, bool is_write, IRExpr *guard);
/* This comes after its statement. */
void instrument_locked(Pass *pass, const IRCAS *swap);
bool access_is_checked(Pass *pass, IRExpr *address, Encoding instruction, bool is_write);
void emit_access(Pass *pass, IRExpr *address, const Site *site, IRExpr *guard);

/* calls.c */
void instrument_call(Pass *pass, IRExpr *return_slot);
void instrument_tail_call(Pass *pass);
void instrument_stack_pointer(Pass *pass);
void instrument_return(Pass *pass);

#endif
