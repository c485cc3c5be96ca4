/* The one place in the user's source that stands for a stack.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ERRORS_PLACE_H
#define SFGRIND_ERRORS_PLACE_H

#include "errors/text.h"
#include "source/source.h"

ExeContext *without_runtime_frames(ExeContext *stack);

/* A stack's first frame in the user's own source, inlined ones included, */
Phrase place_text(ExeContext *stack);           /* as "sum.c:31", or as near as is known */
UWord place_identity(ExeContext *stack);        /* as a hash, equal for equal lines */
void place_xml(XArray *xml, ExeContext *stack); /* as the elements of a <frame> */
Phrase place_function(ExeContext *stack);
Addr place_ip(ExeContext *stack);
Phrase place_frame_text(ExeContext *stack); /* as "main (sum.c:31)" */
UInt place_line(ExeContext *stack);         /* 0 if it is not known */
SourceText place_source(ExeContext *stack);
/* False for a place in a library or in the system's headers. */
bool place_is_users(ExeContext *stack);

/* Whether the instruction was inlined from the system's headers. */
bool place_is_inlined_library(Addr ip);

/* The line at which the stack passes through the code of an OpenMP construct itself, or 0. */
UInt place_line_in_construct(ExeContext *stack, SourceText *source);
/* The function around an instruction, not an inlined one, as it was written; or "". */
Phrase place_outer_function(Addr ip);

#endif
