/* The ways from the client's accesses into history.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_TOOL_ACCESS_H
#define SFGRIND_TOOL_ACCESS_H

#include "tool/site.h"

/* Called by the instrumented code on a wrong tag. */
void access_missed(Addr address, Site *site);
/* Called by the instrumented code for an access too wide or irregular for the cache. */
void access_uncached(Addr address, Site *site);

typedef enum {
   ATOMIC_LOAD,
   ATOMIC_STORE,
   ATOMIC_EXCHANGE,
   ATOMIC_COMPARE_EXCHANGE,
   ATOMIC_ARITHMETIC,
   ATOMIC_OPERATION_MASK = 7,
   ATOMIC_RESULT_USED = 8,
   ATOMIC_RESULT_TESTED = 16, /* for equality, to decide a branch */
   ATOMIC_FROM_LIBRARY = 32   /* std::atomic or the like, so not OpenMP's relaxed kind */
} AtomicForm;

/* Called by the instrumented code. The values matter for a compare-exchange and for arithmetic. */
void access_atomic(Addr address, Site *site, UWord form, UWord found, UWord expected, UWord stored);
/* Called by the instrumented code at a fence, which makes the last atomic arithmetic acquire. */
void access_fence(void);
/* Called by the instrumented code on entry to a function that tells which thread is running. */
void access_thread_identity(Addr return_address, UWord is_number);

/* Made by the kernel or the tool for the function that is running. */
void access_by_call(Range range, bool is_write);
/* Returns the stack of the free, or NULL if it was not recorded. */
ExeContext *access_by_free(Range range);
void access_flag(Addr address, SizeT size, unsigned effects);

#endif
