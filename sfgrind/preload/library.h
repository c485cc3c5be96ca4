/* Looking up what a library of the client's defines.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PRELOAD_LIBRARY_H
#define SFGRIND_PRELOAD_LIBRARY_H

#include "preload/wrap.h"

#pragma GCC visibility push(hidden)

/* The library that holds the code, or NULL if the program itself does. */
void *library_of(Word code);
/* Searches the library and what it depends on; given NULL, the global scope. 0 if there is none. */
Word library_symbol(void *library, const char *name);

#pragma GCC visibility pop

#endif
