/* Whether the address of an instruction in an OpenMP region depends on the thread that runs it.
 *
 * This is a data-flow analysis of the machine code, from the region's function through its tasks
 * and direct calls. It is made only when asked, and within a budget. A value that a branch on the
 * thread's number picks counts as shared, but what follows such a branch is known as guarded.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ANALYSIS_ORIGINS_H
#define SFGRIND_ANALYSIS_ORIGINS_H

#include "tool/valgrind_api.h"

typedef enum {
   ORIGIN_UNKNOWN,
   ORIGIN_SHARED,  /* constants, iteration numbers, and what is loaded through those */
   ORIGIN_THREAD,  /* it grows with the running thread's number */
   ORIGIN_CREATOR, /* or with that of the implicit task that made this task */
   ORIGIN_SUSPECT, /* shared, unless a branch picked it or it is a number that the thread logged */
   ORIGIN_HANDED,  /* anything else that an implicit task gave this task */
   /* No address of an instruction is said to have these. */
   ORIGIN_CONSTANT,
   ORIGIN_FRAME,
   ORIGIN_TLS
} Origin;

/* A region with this outlined function begins. */
void origins_note_region(Addr function);
/* Not to be called while a superblock is being instrumented. */
Origin origin_of_address(Addr instruction);

/* Whether no branch between the start of its region or task and the instruction may depend on the
 * thread. */
bool origin_is_unguarded(Addr instruction);

#endif
