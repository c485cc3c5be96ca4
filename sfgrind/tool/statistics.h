/* Where time and memory went, for --stats=yes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_TOOL_STATISTICS_H
#define SFGRIND_TOOL_STATISTICS_H

void statistics_print(void);

#endif
