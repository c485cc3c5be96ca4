/* Symbols as people wrote them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ERRORS_SYMBOL_H
#define SFGRIND_ERRORS_SYMBOL_H

#include "errors/text.h"

/* Demangled, without return type, parameters, long template arguments or a compiler's suffixes.
 * A Fortran module's member is module::member. */
Phrase symbol_as_written(const HChar *symbol);
/* The same for the function at `ip`, for which the debug information may have a better name. */
Phrase function_as_written(const HChar *symbol, Addr ip);

#endif
