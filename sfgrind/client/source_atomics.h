/* Which plain moves are atomic loads and stores. The instructions do not show it, so this asks the
 * debug information and, where it can be read, the line of source that it names.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_CLIENT_SOURCE_ATOMICS_H
#define SFGRIND_CLIENT_SOURCE_ATOMICS_H

#include "tool/valgrind_api.h"

typedef enum { SOURCE_LOADS = 1, SOURCE_STORES = 2, SOURCE_IN_LIBRARY = 4 } SourceAtomics;

unsigned source_atomics(Addr ip);

#endif
