/* Atomic commutative operations, and the pairs of them that must not run in parallel.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_OPERATION_H
#define SFGRIND_MODEL_OPERATION_H

#include "model/strand.h"

typedef struct {
   uintptr_t operation;
   StrandId strand;
   Where *where;
} OperationUse;

void operation_begin(uintptr_t object, uintptr_t code, Where *where);
Misuse operation_end(void);
void operations_forbid(uintptr_t object, uintptr_t first, uintptr_t second);
void operations_forget(Range range);

/* The host's: the running task begins `operation`, which does not commute with `earlier`. */
void hook_noncommuting(uintptr_t object, uintptr_t operation, const OperationUse *earlier);

#endif
