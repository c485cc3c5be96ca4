/* Holding a pure future, which must be running, to its promise.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_VERDICT_PURITY_H
#define SFGRIND_VERDICT_PURITY_H

#include "process/site.h"

void purity_check_access(Range range, const Site *site);
void purity_check_system_call(unsigned number);

#endif
