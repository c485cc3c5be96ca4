/* What the source says about the atomics on an instruction's line.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_SOURCE_SOURCE_H
#define SFGRIND_SOURCE_SOURCE_H

#include "tool/valgrind_api.h"

typedef enum {
   SOURCE_UNNAMED, /* there is no debug information */
   SOURCE_MISSING,
   SOURCE_STALE,
   SOURCE_SILENT,  /* the line has no operand; a compiler gives line 0 to code that it has merged */
   SOURCE_UNCLEAR, /* it has a call, macro, directive or assembly that is not understood */
   SOURCE_KNOWN
} SourceState;

typedef enum {
   LINE_LOADS = 1,              /* it has an atomic operation, so any of its loads may be atomic */
   LINE_STORES = 2,             /* it has an atomic store */
   LINE_ON_ORDINARY_OBJECT = 4, /* the operation needs no atomic type */
   LINE_IN_LIBRARY = 8, /* of the C++ or Rust library's atomics, known by the file's name alone */
   LINE_HAS_OPERAND = 16,
   LINE_UNCLEAR = 32,
   LINE_MAY_LOAD = 64 /* an operand has no declaration, and may be a macro: its loads are unclear */
} LineMark;

typedef struct {
   SourceState state;
   unsigned marks;
   const HChar *name; /* of the file, without its folder */
} SourceLine;

SourceLine source_line_at(Addr ip);

/* The line's state as far as its stores, or its loads, go. */
static inline SourceState source_state_for(SourceLine line, bool is_write)
{
   return !is_write && line.marks & LINE_MAY_LOAD ? SOURCE_UNCLEAR : line.state;
}

/* A file's text. It has no lines unless the file is known to be the binary's. */
typedef struct {
   const HChar *name; /* without its folder */
   const HChar **line;
   UInt lines;
   bool is_fortran;
} SourceText;

/* For a file that the debug information names at `ip`. It is kept for good. */
SourceText source_text(Addr ip, const HChar *folder, const HChar *file);

static inline const HChar *source_text_line(SourceText text, UInt line)
{
   return line && line <= text.lines ? text.line[line - 1] : "";
}

/* The names of files that were not believed, the latest first; NULL after the last. */
const HChar *source_stale_file(UInt index);

#endif
