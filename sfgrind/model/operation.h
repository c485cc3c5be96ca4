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

/* The running task begins `operation`, which does not commute with `earlier`. */
typedef void OperationClash(uintptr_t object, uintptr_t operation, const OperationUse *earlier);

void operation_begin(uintptr_t object, uintptr_t code, Where *where, OperationClash *on_clash);
Misuse operation_end(void);
void operations_forbid(uintptr_t object, uintptr_t first, uintptr_t second);
void operations_forget(Range range);

#endif
