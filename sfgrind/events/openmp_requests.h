/* What the watch on OpenMP's entry points shares with the requests.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_EVENTS_OPENMP_REQUESTS_H
#define SFGRIND_EVENTS_OPENMP_REQUESTS_H

#include "tool/valgrind_api.h"

/* Whether libomp has taken the preload for its OMPT tool. */
bool openmp_tool_has_started(void);
/* The running task has met work that a larger team would share. */
void openmp_note_worksharing(void);

/* The running thread is at an instruction where some `single` ends. */
void openmp_single_may_end(Addr instruction, Addr stack);

#endif
