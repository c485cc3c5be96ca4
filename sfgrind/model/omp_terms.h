/* The words in which both OpenMP front ends speak to the model.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_OMP_TERMS_H
#define SFGRIND_MODEL_OMP_TERMS_H

typedef enum { CHUNK_ITERATIONS, CHUNK_SECTION, CHUNK_SINGLE, CHUNK_KINDS } ChunkKind;

typedef enum {
   DEPEND_IN,
   DEPEND_OUT,
   DEPEND_MUTEX,
   DEPEND_SET,
   DEPEND_ALL_MEMORY,
   DEPEND_KINDS
} DependKind;

typedef enum {
   OMP_TASK_UNDEFERRED = 1, /* the program, not the runtime, has its parent wait */
   OMP_TASK_FINAL = 2,
   OMP_TASK_TARGET = 4 /* may be deferred even outside a parallel region */
} OmpTaskFlag;

/* The keys of locks that have no address. */
enum { OMP_LOCK_CRITICAL = 1, OMP_LOCK_ATOMIC = 2 };

#endif
