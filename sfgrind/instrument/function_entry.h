/* What happens on entry to certain functions, which are known by name when they are translated.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_INSTRUMENT_FUNCTION_ENTRY_H
#define SFGRIND_INSTRUMENT_FUNCTION_ENTRY_H

#include "tool/valgrind_api.h"

/* `ip` may be any instruction's. */
void instrument_function_entry(IRSB *out, Addr ip);

#endif
