/* What lies where in the client's address space.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PROCESS_MEMORY_H
#define SFGRIND_PROCESS_MEMORY_H

#include "model/task.h"
#include "tool/valgrind_api.h"

typedef enum { STORAGE_OTHER, STORAGE_TLS, STORAGE_STACK, STORAGE_BLOCK } StorageKind;

/* TLS and stack mean the running thread's. */
typedef struct {
   StorageKind kind;
   Range extent; /* within which the kind stays the same */
   Task *allocator;
} Storage;

Storage memory_storage_at(uintptr_t address);
/* Whether the running thread's TLS points into the block. */
bool memory_tls_points_into(Range block);
bool memory_is_mapped(Range range);

/* Whether it is mapped from a file and cannot be written. */
bool memory_is_read_only(uintptr_t address);

/* Whether it is an object file's own data. */
bool memory_is_static(uintptr_t address);

#endif
