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

typedef enum {
   DEBUG_INFO,
   DEBUG_ABBREV,
   DEBUG_STR,
   DEBUG_LINE_STR,
   DEBUG_STR_OFFSETS,
   DEBUG_ADDR,
   DEBUG_RANGES,
   DEBUG_RNGLISTS,
   DEBUG_LOC,
   DEBUG_LOCLISTS,
   DEBUG_SECTIONS
} DebugSection;

/* They stay in memory. Those that are missing or cannot be read are empty. */
void debug_file_read(const HChar *path, Bytes sections[DEBUG_SECTIONS]);

#endif
