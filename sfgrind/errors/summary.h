/* What the run amounted to: progress and the closing summary.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ERRORS_SUMMARY_H
#define SFGRIND_ERRORS_SUMMARY_H

#include "tool/valgrind_api.h"

/* Pairs of places whose report was dropped. */
typedef struct {
   UInt suppressed, ignored, in_handlers;
} SummaryCounts;

extern SummaryCounts summary_counts;

void summary_tick(ULong blocks_run);
void summary_print(void);

#endif
