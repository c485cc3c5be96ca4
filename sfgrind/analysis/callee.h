/* The name of the function that a call goes to, through the PLT and before it is bound.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ANALYSIS_CALLEE_H
#define SFGRIND_ANALYSIS_CALLEE_H

#include "tool/valgrind_api.h"

/* "" if it is not known. The text may not outlast the next call of the core. */
const HChar *callee_name(Addr target);

/* Whether the function returns a value that differs from thread to thread of a team. */
bool callee_gives_thread_number(const HChar *name);

bool callee_is_openmps(const HChar *name);

#endif
