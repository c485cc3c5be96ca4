/* Makes the program's scalar floating-point code faster, without changing a bit of its results.
 *
 * VEX writes part of a vector register and then reads all of it, and builds vectors from halves
 * through memory. Either way the processor cannot forward the store to the load, and stalls.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_INSTRUMENT_WIDEN_H
#define SFGRIND_INSTRUMENT_WIDEN_H

#include "tool/valgrind_api.h"

IRSB *widen_vector_writes(IRSB *in);

#endif
