/* Atomic variables. Each has an edge, and an entry in its granule's state, so it goes when its
 * memory does. Once a variable is known, plain moves take part in its edge: x86 has no other way to
 * spell an acquiring load or a releasing store.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_HISTORY_ATOMIC_H
#define SFGRIND_HISTORY_ATOMIC_H

#include "history/step.h"

/* A plain access to bytes of which some are a variable's. */
void atomic_plain_step(Step *step);
/* The verdict takes the step's bytes for an atomic variable. */
void atomic_guess(Step *step);
/* A plain load acquires from the variables among its bytes, and a plain store releases to them.
 * Where the move races, that has been said; what it publishes need not be said too. */
void atomic_take_part(Step *step);
VariableKind atomic_variable_kind(const State *state, unsigned bytes);

/* For the collector. */
void atomic_mark(Entry variable);
void atomics_sweep(void);

#endif
