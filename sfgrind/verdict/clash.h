/* Operations that do not commute.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_VERDICT_CLASH_H
#define SFGRIND_VERDICT_CLASH_H

#include "model/operation.h"

OperationClash verdict_on_clash;

#endif
