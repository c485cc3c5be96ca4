/* Valgrind's limit on the threads that are alive at once.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_EVENTS_THREAD_LIMIT_H
#define SFGRIND_EVENTS_THREAD_LIMIT_H

#include "tool/valgrind_api.h"

/* Before the core makes its table of threads. */
void thread_limit_set_default(void);
/* Ends the run in good order if the core, finding that table full, would panic. */
void thread_limit_check_clone(UWord flags);

#endif
