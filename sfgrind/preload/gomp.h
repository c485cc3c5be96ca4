/* The front end for libgomp, which has no tools interface.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PRELOAD_GOMP_H
#define SFGRIND_PRELOAD_GOMP_H

#include "preload/openmp.h"

#pragma GCC visibility push(hidden)

/* Calls back into the program from inside the runtime. */
void run_outlined(void (*function)(void *), void *data);

#pragma GCC visibility pop

#endif
