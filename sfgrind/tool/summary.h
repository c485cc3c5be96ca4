/* What the run amounted to: progress, the closing summary and statistics.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_TOOL_SUMMARY_H
#define SFGRIND_TOOL_SUMMARY_H

#include "tool/valgrind_api.h"

void summary_tick(ULong blocks_run);
void summary_print(void);
void summary_print_statistics(void);

#endif
