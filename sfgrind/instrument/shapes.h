/* Idioms that a superblock shows.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_INSTRUMENT_SHAPES_H
#define SFGRIND_INSTRUMENT_SHAPES_H

#include "instrument/dataflow.h"

/* Whether the load is that of a loop which does nothing but wait for the value to change. */
bool shape_is_waiting_loop(const Dataflow *flow, Int statement);

/* A load whose value is computed with and stored back to the same address. */
typedef struct {
   Int store;      /* its statement; 0 if there is none */
   bool is_blind;  /* the value decides no branch or address, and goes nowhere else */
   bool is_sum;    /* it is only added to or subtracted from */
   Registers kept; /* unless it is read from these after the store, beyond what the block shows */
} Update;

Update shape_of_update(const Dataflow *flow, Int load);
/* The same, found from the store. */
Update shape_of_update_by(const Dataflow *flow, Int store);

/* Whether only the lower half of a 32-bit load is used. LLVM widens an aligned load of 16 bits so.
 */
bool shape_is_widened_load(const Dataflow *flow, Int load);

#endif
