/* Finding the atomic operations in a source file.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_SOURCE_SCAN_H
#define SFGRIND_SOURCE_SCAN_H

#include "source/source.h"

typedef struct {
   UInt count;
   UChar *marks; /* LineMarks, by line number */
} LineMarks;

/* It is to scan the header at once if it can, so that its macros are known. */
typedef void IncludeHandler(const HChar *header, bool is_quoted, void *context);

/* May change the text. */
LineMarks source_scan(const HChar *path, HChar *text, IncludeHandler *include, void *context);

#endif
