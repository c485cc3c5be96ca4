/* The one place in the user's source that stands for a stack.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ERRORS_PLACE_H
#define SFGRIND_ERRORS_PLACE_H

#include "errors/text.h"

ExeContext *without_runtime_frames(ExeContext *stack);

/* A stack's first frame in the user's own source, inlined ones included, */
Phrase place_text(ExeContext *stack);           /* as "sum.c:31", or as near as is known */
UWord place_identity(ExeContext *stack);        /* as a hash, equal for equal lines */
void place_xml(XArray *xml, ExeContext *stack); /* as the elements of a <frame> */
Phrase place_function(ExeContext *stack);
Addr place_ip(ExeContext *stack);

#endif
