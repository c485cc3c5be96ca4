/* What the client's atomic instructions order.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_INSTRUMENT_ATOMIC_ACCESS_H
#define SFGRIND_INSTRUMENT_ATOMIC_ACCESS_H

#include "process/site.h"

typedef enum {
   ATOMIC_STORE,
   ATOMIC_EXCHANGE,
   ATOMIC_COMPARE_EXCHANGE,
   ATOMIC_ARITHMETIC,
   ATOMIC_OPERATION_MASK = 7,
   ATOMIC_FROM_LIBRARY = 8 /* std::atomic or the like, so not OpenMP's relaxed kind */
} AtomicForm;

/* Called by the instrumented code. The values matter for all but a store. */
void access_atomic(Addr address, const Site *site, UWord form, UWord found, UWord expected,
                   UWord stored);
/* Called by the instrumented code at a fence, which makes the last atomic arithmetic acquire. */
void access_fence(void);

#endif
