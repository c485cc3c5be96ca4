/* Reports of races and of operations that do not commute.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ERRORS_RACE_H
#define SFGRIND_ERRORS_RACE_H

#include "model/strand.h"
#include "tool/valgrind_api.h"

typedef struct {
   const Strand *strand;
   ExeContext *stack;
   const HChar *type; /* "read", "write" or "operation" */
   SizeT size;
   bool blurred;
} RaceSide;

typedef struct {
   Addr address;
   RaceSide current, earlier;
} Race;

#endif
