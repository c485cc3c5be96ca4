/* Conflicts that are not the user's bugs.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_VERDICT_SILENCE_H
#define SFGRIND_VERDICT_SILENCE_H

#include "client/site.h"

/* The thread-safe state of libraries, and storage that runtimes recycle. */
bool silence_covers_memory(Addr address, const Site *a, const Site *b);
/* Code that the command line names. */
bool silence_covers_code(const Site *site);

#endif
