/* The way from a variable to one of its bytes, by its type: grid.cell[3][4].mass
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_DEBUGINFO_VARIABLE_PATH_H
#define SFGRIND_DEBUGINFO_VARIABLE_PATH_H

#include "debuginfo/dwarf_expression.h"

typedef struct {
   HChar text[96]; /* what follows the variable's name */
   bool is_element;
   bool is_container; /* the byte is in a standard container's own fields */
   bool is_indirect;  /* the way leads through a pointer */
   Addr start;        /* of the variable, or of what the pointer points to */
} Path;

typedef struct {
   Addr address;
   Range block;           /* the heap block that holds it, if any */
   bool follows_pointers; /* to the start of that block, or else to one object */
} Target;

/* Whether the object of that type at `start` holds the target, or leads to it. */
bool path_find(Die type, Addr start, const Frame *frame, const Target *target, Path *path);
/* Without its typedefs and qualifiers. */
Die type_bare(Die type);
/* 0 if it is not known, or not fixed. */
SizeT type_size(Die type);

#endif
