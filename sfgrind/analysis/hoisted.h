/* Loads that a compiler has moved out of a loop, and so from under the test that guards an update:
 * in `if (thread == 0) done++`, every thread loads `done`. Such a value goes nowhere but back, so
 * either it is dropped, or its store has the same races.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ANALYSIS_HOISTED_H
#define SFGRIND_ANALYSIS_HOISTED_H

#include "tool/valgrind_api.h"

typedef enum {
   LOAD_IS_USED,
   LOAD_ONLY_GOES_BACK,
   LOAD_MAY_BE_HANDED_ON /* as an argument or a result; or else it only goes back */
} LoadUse;

/* Not to be called while a superblock is being instrumented. */
LoadUse use_of_load(Addr instruction);

/* Whether the store takes back a load that use_of_load has looked into. */
bool store_ends_hoisted_update(Addr instruction);

#endif
