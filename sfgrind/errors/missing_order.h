/* The part of a race's report that says where its tasks come from and what would order them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ERRORS_MISSING_ORDER_H
#define SFGRIND_ERRORS_MISSING_ORDER_H

#include "errors/describe.h"
#include "errors/group.h"

/* A new group, if one is given, takes the diagnosis; one that has a diagnosis gives it. */
void describe_missing_order(Report *report, const Race *race, const MemoryName *memory,
                            Group *group);

#endif
