/* Possible races: one finding for each variable or root cause.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ERRORS_POSSIBLE_H
#define SFGRIND_ERRORS_POSSIBLE_H

#include "errors/race.h"
#include "process/site.h"

/* The two addresses are the accesses' instructions. False if a suppression covers it. */
bool possible_race_report(const Race *race, const Site *current, const Site *earlier);

/* The same in two steps, for a doubt that the rest of the run may dispel. */
typedef struct PendingDoubt PendingDoubt;
PendingDoubt *possible_race_prepare(const Race *race, const Site *current, const Site *earlier);
void possible_race_submit(PendingDoubt *pending);

/* Their counts by reason, for the closing summary. */
void possible_races_summarise(void);

#endif
