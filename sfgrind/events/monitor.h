/* The commands that gdb can give with `monitor`.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_EVENTS_MONITOR_H
#define SFGRIND_EVENTS_MONITOR_H

#include "tool/valgrind_api.h"

/* False if the command is not this tool's. */
bool monitor_command(ThreadId tid, const HChar *command);

#endif
