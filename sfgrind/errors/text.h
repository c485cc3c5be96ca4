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

static inline UWord hash_pair(UWord first, UWord second)
{
   UWord mixed = (first * 0x100000001B3U ^ second) * 0x9E3779B97F4A7C15U;
   return mixed ^ mixed >> 32;
}

static inline UWord hash_text(UWord hash, const HChar *text)
{
   while (*text)
      hash = hash_pair(hash, (UChar)*text++);
   return hash;
}

/* Of any length. The caller frees it. */
HChar *format_text(const HChar *format, va_list arguments);

#endif
