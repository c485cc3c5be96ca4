/* Calls that --spawn-fn and --sync-fn turn into tasks and joins.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_EVENTS_NAMED_CALL_H
#define SFGRIND_EVENTS_NAMED_CALL_H

#include "tool/valgrind_api.h"

/* Called by the instrumented code at a matching function's first instruction. */
void named_call_spawn(void);
void named_call_sync(void);

#endif
