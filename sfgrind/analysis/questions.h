/* Short questions about one instruction. Each is answered once, when a verdict first needs it.
 * loads.h, origins.h and single_end.h have the others.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ANALYSIS_QUESTIONS_H
#define SFGRIND_ANALYSIS_QUESTIONS_H

#include "tool/valgrind_api.h"

/* Is this an update: a load whose value is computed with and stored back, or that store? */
typedef struct {
   bool is_update;
   /* No test of the value comes between the two, or the value is a pointer or an index that is
    * advanced. An atomic variable is not used so. */
   bool looks_plain;
} Update;

Update update_at(Addr instruction);

/* For an update whose value goes nowhere else. BLIND_NOT where that is not shown. A store is known
 * only once its load has been asked about. */
typedef enum { BLIND_NOT, BLIND_UPDATE, BLIND_SUM } Blindness;
Blindness blindness_of(Addr instruction);

/* Does a loop of its function wait for the variable that it loads to change? */
bool load_is_awaited(Addr instruction);
/* Is its value what a compare-and-swap of the same variable expects? */
bool load_feeds_swap(Addr instruction);

/* What becomes of the value that a locked instruction finds? It must be the running one. */
typedef enum {
   RESULT_USED = 1, /* or may be */
   RESULT_DECIDES_BRANCH = 2,
   RESULT_TESTED_FOR_EQUALITY = 4, /* by the next branch */
   RESULT_IS_REAL = 8              /* it is computed with as a floating-point number */
} ResultUse;
unsigned result_uses(Addr instruction);

typedef struct {
   bool address_is_fixed, address_grows_with_thread, stores_constant;
} Operands;

Operands operands_of(Addr instruction);

/* Code has been mapped, perhaps in place of other code. */
void answers_forget(void);

#endif
