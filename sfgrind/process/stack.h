/* Where the client's stacks and frames lie.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PROCESS_STACK_H
#define SFGRIND_PROCESS_STACK_H

#include "tool/valgrind_api.h"

/* The client will use this range as a stack, in place of any that it overlaps. */
void stack_declare(Range range);
/* Forgets every declared stack that overlaps the range. */
void stack_forget_declared(Range range);
/* One that the program has switched to by hand is only known to lie within its block or mapping. */
typedef enum { STACK_OF_THREAD, STACK_DECLARED, STACK_UNBOUNDED } StackKind;
/* The stack on which the running thread is, given its stack pointer. */
Range stack_around(Addr sp, StackKind *kind);

/* Where the innermost `levels` frames end, or 0. */
Addr stack_frame_end(UInt levels);
/* The frame of the function that called the running wrapper. */
Range stack_frame_outside_runtime(void);

#endif
