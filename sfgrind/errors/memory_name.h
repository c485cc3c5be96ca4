/* What the source calls an address.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ERRORS_MEMORY_NAME_H
#define SFGRIND_ERRORS_MEMORY_NAME_H

#include "errors/errors.h"
#include "errors/text.h"

typedef enum { SHAPE_UNKNOWN, SHAPE_SCALAR, SHAPE_MEMBER, SHAPE_ELEMENT, SHAPE_CONTAINER } Shape;

typedef struct {
   Phrase text;       /* "work(17) of module grid"; "" if there is nothing to say */
   Phrase expression; /* "work(17)"; "" without a variable, as is the next */
   Phrase variable;   /* "work" */
   Shape shape;
   bool is_on_heap;
   UWord identity;   /* the same for all of one variable; 0 without one */
   UWord allocation; /* the same for all blocks from one place; 0 off the heap */
} MemoryName;

/* `ip` touched the address, with an access of that size; either may be 0. */
MemoryName memory_name(Addr address, SizeT size, Addr ip);
/* Adds what the name leaves out, such as where a block was allocated. */
void memory_describe(Report *report, Addr address, const MemoryName *name);
/* Addresses with the same number have the same variable. This reads no debug information. */
UWord memory_extent_number(Addr address);

#endif
