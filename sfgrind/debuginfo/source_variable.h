/* The variable of the source that holds an address, or that points to its block.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_DEBUGINFO_SOURCE_VARIABLE_H
#define SFGRIND_DEBUGINFO_SOURCE_VARIABLE_H

#include "debuginfo/variable_path.h"

/* Its texts last for good. */
typedef struct {
   const HChar *name;
   const HChar *symbol;            /* or "" */
   const HChar *function, *module; /* that declares it, or "" */
   Addr static_address;            /* 0 for a local */
   Path path;
} SourceVariable;

/* `ip` is an instruction that touched it: its object's globals may point there. */
bool source_variable_find(Addr address, Addr ip, SourceVariable *variable);

/* An instruction of the function whose live frame holds the address, or 0. */
Addr source_frame_owner(Addr address);
/* The function, not an inlined one, around the instruction. */
Die source_function_at(Addr ip);
/* The inlined call around the instruction that lies `steps` out from the innermost. */
Die source_inlined_at(Addr ip, UInt steps);

#endif
