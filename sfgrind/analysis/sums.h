/* Updates of memory that leave their result, mostly a sum, in a register. Whether anything reads it
 * there, so that a section learns from it, takes a search of the code. That is put off until one is
 * made under a lock.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ANALYSIS_SUMS_H
#define SFGRIND_ANALYSIS_SUMS_H

#include "analysis/registers.h"
#include "process/site.h"

/* `instruction` is the update's load or its store, and `next` follows the store. */
void sum_is_left_in(Addr instruction, Registers registers, Addr next);
/* For a site with an open sum. */
void sum_settle(Site *site);

#endif
