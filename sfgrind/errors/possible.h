/* Possible races: one finding for each variable or root cause.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ERRORS_POSSIBLE_H
#define SFGRIND_ERRORS_POSSIBLE_H

#include "errors/race.h"

/* The two addresses are the accesses' instructions. False if a suppression covers it. */
bool possible_race_report(const Race *race, Addr current_ip, Addr earlier_ip);

/* Their counts by reason, for the closing summary. */
void possible_races_summarise(void);

#endif
