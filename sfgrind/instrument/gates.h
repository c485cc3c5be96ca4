/* Loads whose bytes are read only if a gate lets them pass (analysis/loads.h). They are checked at
 * the gate, if that lies in the same superblock.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_INSTRUMENT_GATES_H
#define SFGRIND_INSTRUMENT_GATES_H

#include "instrument/pass.h"

/* Before the pass begins, since it takes VEX's memory for a while. */
XArray *gates_find(const IRSB *block);

typedef enum { GATES_NONE, GATES_FOR_SOME_BYTES, GATES_FOR_ALL_BYTES } GateCover;
GateCover gates_cover(const Pass *pass);
/* Adds the checks that the statement, which has just been copied, is the gate for. */
void instrument_gates(Pass *pass);

#endif
