/* Pieces of text for reports.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ERRORS_TEXT_H
#define SFGRIND_ERRORS_TEXT_H

#include "tool/valgrind_api.h"

/* A few words, cut short if need be, that can be passed by value. */
typedef struct {
   HChar text[160];
} Phrase;

Phrase phrase(const HChar *format, ...) PRINTF_CHECK(1, 2);
Phrase capitalised(Phrase made);

/* Of any length. The caller frees it. */
HChar *format_text(const HChar *format, va_list arguments);

#endif
