/* Conflicts that RULE_LENT_LOCK excuses only if the lender waits for the borrower before it leaves
 * its section.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_VERDICT_LOANS_H
#define SFGRIND_VERDICT_LOANS_H

#include "model/locks/lock.h"
#include "verdict/conflict.h"

/* Takes up the loan that excuses a conflict which is being made now. */
void loans_take(const Conflict *conflict, Loan loan);
/* Reports the races of those whose lender has left. */
void loans_settle(void);
/* Whether a loan that turned out bad had ordered its borrower. */
bool loans_gave_wrong_order(void);

#endif
