/* What one line of source does, as far as a hint needs to know.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_SOURCE_STATEMENT_H
#define SFGRIND_SOURCE_STATEMENT_H

#include "source/source.h"

typedef enum {
   STATEMENT_UNKNOWN, /* it has no assignment, or several */
   STATEMENT_ASSIGNS,
   STATEMENT_ASSIGNS_CONSTANT,
   STATEMENT_ACCUMULATES /* in a way that a reduction could */
} StatementKind;

typedef struct {
   StatementKind kind;
   const HChar *reduction; /* its operator, as that clause spells it */
} Statement;

Statement statement_on(const HChar *line, bool is_fortran);

typedef enum {
   DIRECTIVE_IS_OPENMP = 1,
   DIRECTIVE_LOOP = 2,
   DIRECTIVE_SINGLE = 4,
   DIRECTIVE_SECTIONS = 8,
   DIRECTIVE_NOWAIT = 16,
   DIRECTIVE_END = 32,
   DIRECTIVE_PARALLEL = 64,
   DIRECTIVE_SHARES_WORK = DIRECTIVE_LOOP | DIRECTIVE_SINGLE | DIRECTIVE_SECTIONS
} DirectiveMark;

unsigned directive_on(const HChar *line, bool is_fortran);
/* The last line of the worksharing construct whose directive is on that line. */
UInt construct_end(SourceText source, UInt directive);

#endif
