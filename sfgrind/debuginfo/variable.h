/* Finding a static variable by its name in the source.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_DEBUGINFO_VARIABLE_H
#define SFGRIND_DEBUGINFO_VARIABLE_H

#include "port/port.h"
#include "tool/valgrind_api.h"

/* Empty if no object that is loaded defines it. */
Range variable_named(const HChar *name);

#endif
