/* libomp's allocators. Their blocks come from its own pool, which is otherwise not checked.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/openmp.h"

/* Inlined, so that the block's stack shows the program's call right under the wrapper. */
INLINE Word allocate(const Call *call, Word size)
{
   Word block = invoke_runtime(call);
   VALGRIND_MALLOCLIKE_BLOCK(block, size, 0, 0);
   return block;
}

INLINE Word release(const Call *call, Word block)
{
   VALGRIND_FREELIKE_BLOCK(block, 0);
   return invoke_runtime(call);
}

INLINE Word reallocate(const Call *call, Word block, Word size)
{
   VALGRIND_FREELIKE_BLOCK(block, 0);
   return allocate(call, size);
}

WRAP_KMP(omp_alloc, allocate(call, call->arg[0]))
WRAP_KMP(omp_aligned_alloc, allocate(call, call->arg[1]))
WRAP_KMP(omp_calloc, allocate(call, call->arg[0] * call->arg[1]))
WRAP_KMP(omp_aligned_calloc, allocate(call, call->arg[1] * call->arg[2]))
WRAP_KMP(omp_realloc, reallocate(call, call->arg[0], call->arg[1]))
WRAP_KMP(omp_free, release(call, call->arg[0]))

/* The allocate directive and clause. clang passes a thread's id first. */
WRAP_KMP(__kmpc_alloc, allocate(call, call->arg[1]))
WRAP_KMP(__kmpc_aligned_alloc, allocate(call, call->arg[2]))
WRAP_KMP(__kmpc_calloc, allocate(call, call->arg[1] * call->arg[2]))
WRAP_KMP(__kmpc_realloc, reallocate(call, call->arg[1], call->arg[2]))
WRAP_KMP(__kmpc_free, release(call, call->arg[1]))
WRAP_KMP(GOMP_alloc, allocate(call, call->arg[1]))
WRAP_KMP(GOMP_free, release(call, call->arg[0]))

/* Intel's extension, which its omp.h may rename. */
#define WRAP_EXTENSION(name, outcome) WRAP_KMP(kmp_##name, outcome) WRAP_KMP(kmpc_##name, outcome)

WRAP_EXTENSION(malloc, allocate(call, call->arg[0]))
WRAP_EXTENSION(aligned_malloc, allocate(call, call->arg[0]))
WRAP_EXTENSION(calloc, allocate(call, call->arg[0] * call->arg[1]))
WRAP_EXTENSION(realloc, reallocate(call, call->arg[0], call->arg[1]))
WRAP_EXTENSION(free, release(call, call->arg[0]))
