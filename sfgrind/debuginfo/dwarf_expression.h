/* DWARF's expressions, as far as an unwound frame can answer them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_DEBUGINFO_DWARF_EXPRESSION_H
#define SFGRIND_DEBUGINFO_DWARF_EXPRESSION_H

#include "debuginfo/dwarf.h"

/* What is not known is 0. */
typedef struct {
   Addr ip, sp, fp;
   Addr end;    /* the caller's stack pointer */
   Addr base;   /* what the function's variables are relative to */
   Addr object; /* the descriptor of the array at hand */
} Frame;

/* False if it needs more than the frame has, or yields a register or a value and not an address. */
bool dwarf_evaluate(const Unit *unit, Bytes expression, const Frame *frame, UWord *result);
/* For an attribute that is a constant or an expression. */
bool dwarf_number(Die die, UInt attribute, const Frame *frame, UWord *result);
Addr dwarf_frame_base(Die function, const Frame *frame);
/* False if the client cannot read there. */
bool client_word(Addr address, UWord *word);

#endif
