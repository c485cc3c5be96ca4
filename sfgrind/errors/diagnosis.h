/* Which mistake a race looks like, where no missing join explains it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ERRORS_DIAGNOSIS_H
#define SFGRIND_ERRORS_DIAGNOSIS_H

#include "errors/memory_name.h"
#include "errors/race.h"

typedef struct {
   const HChar *name; /* as the XML has it; NULL if there is no diagnosis */
   HChar hint[600];
} Diagnosis;

#define HINT(diagnosis, ...) VG_(snprintf)((diagnosis)->hint, sizeof(diagnosis)->hint, __VA_ARGS__)

/* How the two sides stand to each other. */
typedef enum {
   SIDES_NESTED,   /* one side's task leads to the other's, or their construct has its own advice */
   SIDES_SIBLINGS, /* they are in different children of one task */
   SIDES_IN_TEAM   /* they are threads, or chunks, of one OpenMP team */
} Kinship;

/* It relies on this being the first race on its memory: a thread whose first conflict is a write
 * with a write has not read there before. Within a team there always is a diagnosis. */
Diagnosis diagnose(const Race *race, const MemoryName *memory, Kinship kinship);

#endif
