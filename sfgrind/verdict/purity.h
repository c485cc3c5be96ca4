/* Holding a pure future, which must be running, to its promise.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_VERDICT_PURITY_H
#define SFGRIND_VERDICT_PURITY_H

#include "history/history.h"

void purity_check_access(const Access *access);
void purity_check_system_call(unsigned number);

#endif
