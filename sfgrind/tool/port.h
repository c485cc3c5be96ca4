/* What the tool can ask of its port layer beyond port/port.h: how much memory is in use.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_TOOL_PORT_H
#define SFGRIND_TOOL_PORT_H

#include "port/port.h"

void port_print_memory(void);

/* Going beyond this ends the run through port_exhausted. */
void port_limit_memory(size_t bytes);

#endif
