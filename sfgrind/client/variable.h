/* The variable of the source that holds an address, or that points to its block.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_CLIENT_VARIABLE_H
#define SFGRIND_CLIENT_VARIABLE_H

#include "client/variable_path.h"

/* Its texts last for good. */
typedef struct {
   const HChar *name;
   const HChar *symbol; /* or "" */
   const HChar *function, *module; /* that declares it, or "" */
   Addr static_address;            /* 0 for a local */
   Path path;
} Variable;

/* `ip` is an instruction that touched it: its object's globals may point there. */
bool variable_find(Addr address, Addr ip, Variable *variable);

/* An instruction of the function whose live frame holds the address, or 0. */
Addr variable_frame_owner(Addr address);
/* The function, not an inlined one, around the instruction. */
Die variable_function_at(Addr ip);

#endif
