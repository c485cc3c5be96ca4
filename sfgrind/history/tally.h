/* Counts that nobody reads until all have been joined, as in a histogram.
 *
 * In the simple model each atomic addition is a release, which ends the strand. That costs far more
 * than the addition. So once a great many in a row have gone unread, they are only recorded, like
 * plain accesses. Whoever then acquires from one follows all that its task has done by that time,
 * which is too much: RULE_UNREAD_COUNT. That is said, and no count is held back again.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_HISTORY_TALLY_H
#define SFGRIND_HISTORY_TALLY_H

#include "history/step.h"
#include "model/edge.h"

/* The step acquires from a variable with this edge. */
void tally_note_acquire(const Step *step, Edge *edge);

#endif
