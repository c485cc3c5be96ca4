/* Which shared libraries are runtimes or system libraries.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PROCESS_OBJECTS_H
#define SFGRIND_PROCESS_OBJECTS_H

#include "process/code.h"

/* By the base name of a file that is mapped. */
CodeClass object_class(const HChar *name);
void objects_changed(void);

#endif
