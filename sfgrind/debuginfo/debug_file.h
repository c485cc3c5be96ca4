/* The DWARF sections of an ELF object, or of the separate file that holds them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_DEBUGINFO_DEBUG_FILE_H
#define SFGRIND_DEBUGINFO_DEBUG_FILE_H

#include "tool/valgrind_api.h"

/* Reading never passes the end: it yields zeros there. */
typedef struct {
   const UChar *at, *end;
} Bytes;

static inline bool bytes_left(Bytes bytes)
{
   return bytes.at < bytes.end;
}

static inline Bytes bytes_from(Bytes bytes, ULong offset)
{
   return (Bytes){offset < (ULong)(bytes.end - bytes.at) ? bytes.at + offset : bytes.end,
                  bytes.end};
}

Bytes bytes_take(Bytes *bytes, ULong count);
ULong bytes_number(Bytes *bytes, UInt size);
ULong bytes_leb128(Bytes *bytes, bool is_signed);
/* "" if it has no end. */
const HChar *bytes_string(Bytes *bytes);

/* Maps the file that holds the object's DWARF. This and the next are empty if there is none. */
Bytes debug_file_open(const HChar *path);
/* Maps the file to which dwz has moved what that one has in common with others. */
Bytes debug_file_open_shared(Bytes image);
void debug_file_close(Bytes image);

/* Unpacked, if need be. Empty if it is missing or cannot be read. */
Bytes debug_file_section(Bytes image, const HChar *wanted);
void debug_file_release(Bytes image, Bytes section);
/* Of the object itself. */
bool object_has_section(const HChar *path, const HChar *wanted);

#endif
