/* Reading a source file for what its lines show.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_SOURCE_SCAN_H
#define SFGRIND_SOURCE_SCAN_H

#include "source/source.h"

typedef struct Reading {
   const HChar *path, *binary; /* the latter is NULL for the C library's headers */
   const struct Reading *outer;
   bool is_fortran;
   bool is_trusted; /* it is a standard library's, and spells its atomics in the known ways */
   /* It is to learn the header's names at once, if it can. The name has its quotes or brackets. */
   void (*include)(const struct Reading *reading, const HChar *header);
   UChar *marks; /* LineMarks by line number, to add to; NULL to learn names */
} Reading;

/* May change the text. */
void source_scan(HChar *text, const Reading *reading);

#endif
