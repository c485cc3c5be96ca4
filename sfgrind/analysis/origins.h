/* Does this address depend on the thread?
 *
 * The machine is run from an OpenMP region's function through its tasks and direct calls, when
 * first asked and within a budget. A value that a branch on the thread's number picks counts as
 * shared, but what follows such a branch is known as guarded.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ANALYSIS_ORIGINS_H
#define SFGRIND_ANALYSIS_ORIGINS_H

#include "tool/valgrind_api.h"

typedef enum {
   ORIGIN_UNKNOWN,
   ORIGIN_THREAD,  /* it grows with the running thread's number */
   ORIGIN_CREATOR, /* or with that of the implicit task that made this task */
   /* What is computed from several of these three has the last. */
   ORIGIN_SHARED,  /* constants, iteration numbers, and what is loaded through those */
   ORIGIN_SUSPECT, /* shared, unless a branch picked it or it is a number that the thread logged */
   ORIGIN_HANDED   /* anything else that an implicit task gave this task */
} Origin;

/* A region with this outlined function begins. */
void origins_note_region(Addr function);
Origin origin_of_address(Addr instruction);

/* Whether no branch between the start of its region or task and the instruction may depend on the
 * thread. */
bool origin_is_unguarded(Addr instruction);

#endif
