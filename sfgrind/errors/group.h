/* One bug, one report: races on one object between the same two constructs are a group.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ERRORS_GROUP_H
#define SFGRIND_ERRORS_GROUP_H

#include "errors/diagnosis.h"

typedef struct {
   UInt number, pairs, listed;
   Phrase subject;
   Diagnosis diagnosis; /* of its first race */
} Group;

/* The race's group. One without pairs is new, and lasts only if the race is added to it. */
Group *group_for(const Race *race, const MemoryName *memory);
void group_add(Group *group, const Race *race, const MemoryName *memory);
/* Prints a line for a race after the group's first, unless there have been too many. */
void group_list_pair(Group *group, const Race *race);
/* Counts the pairs that were not listed. */
void groups_summarise(void);

#endif
