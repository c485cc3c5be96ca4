/* The entries of DWARF 2 to 5, read in place when a report first asks for them.
 *
 * The core can read variables only for every object at start-up, and knows neither location lists
 * of inlined code nor Fortran's arrays. What is damaged or unknown here reads as absent.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_DEBUGINFO_DWARF_H
#define SFGRIND_DEBUGINFO_DWARF_H

#include "debuginfo/debug_file.h"

enum {
   TAG_ARRAY = 0x01,
   TAG_CLASS = 0x02,
   TAG_PARAMETER = 0x05,
   TAG_BLOCK = 0x0B,
   TAG_MEMBER = 0x0D,
   TAG_POINTER = 0x0F,
   TAG_REFERENCE = 0x10,
   TAG_STRUCTURE = 0x13,
   TAG_TYPEDEF = 0x16,
   TAG_INHERITANCE = 0x1C,
   TAG_INLINED = 0x1D,
   TAG_MODULE = 0x1E,
   TAG_SUBRANGE = 0x21,
   TAG_CONST = 0x26,
   TAG_FUNCTION = 0x2E,
   TAG_VARIABLE = 0x34,
   TAG_VOLATILE = 0x35,
   TAG_RESTRICT = 0x37,
   TAG_IMPORTED_UNIT = 0x3D,
   TAG_RVALUE_REFERENCE = 0x42,
   TAG_ATOMIC = 0x47,
   TAG_CALL_SITE = 0x48,
   TAG_GNU_CALL_SITE = 0x4109
};

enum {
   AT_SIBLING = 0x01,
   AT_LOCATION = 0x02,
   AT_NAME = 0x03,
   AT_BYTE_SIZE = 0x0B,
   AT_BIT_SIZE = 0x0D,
   AT_LOW_PC = 0x11,
   AT_HIGH_PC = 0x12,
   AT_LANGUAGE = 0x13,
   AT_IMPORT = 0x18,
   AT_LOWER_BOUND = 0x22,
   AT_UPPER_BOUND = 0x2F,
   AT_ORIGIN = 0x31,
   AT_COUNT = 0x37,
   AT_MEMBER_LOCATION = 0x38,
   AT_FRAME_BASE = 0x40,
   AT_SPECIFICATION = 0x47,
   AT_TYPE = 0x49,
   AT_DATA_LOCATION = 0x50,
   AT_BYTE_STRIDE = 0x51,
   AT_RANGES = 0x55,
   AT_LINKAGE_NAME = 0x6E,
   AT_STR_OFFSETS_BASE = 0x72,
   AT_ADDR_BASE = 0x73,
   AT_RNGLISTS_BASE = 0x74,
   AT_RETURN_PC = 0x7D,
   AT_CALL_VALUE = 0x7E,
   AT_LOCLISTS_BASE = 0x8C,
   AT_GNU_CALL_VALUE = 0x2111
};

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

typedef struct Dwarf {
   Bytes section[DEBUG_SECTIONS];
   const struct Dwarf *shared; /* what dwz has moved to a file of its own, or NULL */
   PtrdiffT bias;              /* from the file's addresses to the run's */
   XArray *units;              /* of Unit pointers, in the file's order */
} Dwarf;

typedef struct {
   const Dwarf *dwarf;
   Bytes bytes; /* from its header on */
   const UChar *root;
   Bytes abbreviation_table;
   XArray *abbreviations; /* once needed: where each begins, by its code */
   UInt version, offset_size;
   ULong low_pc, strings_base, addresses_base, ranges_base, locations_base;
   bool has_language, is_fortran; /* without one, it takes that of the unit that leads to it */
} Unit;

/* An entry. Its tag is 0 if there is none. */
typedef struct {
   Unit *unit;
   const UChar *forms, *values;
   UInt tag;
   bool has_children;
} Die;

typedef enum {
   VALUE_NONE,
   VALUE_NUMBER,
   VALUE_ADDRESS, /* in the file's terms */
   VALUE_TEXT,
   VALUE_BLOCK,
   VALUE_REFERENCE, /* its bytes start at the entry */
   VALUE_LIST,      /* an offset in a section of lists */
   VALUE_LIST_INDEX
} ValueKind;

typedef struct {
   ValueKind kind;
   ULong number;
   Bytes bytes;
} Value;

/* Never NULL, and kept for good. */
Dwarf *dwarf_read(const HChar *path, PtrdiffT bias);
Die unit_root(Unit *unit);
ULong unit_address(const Unit *unit, ULong index);

Die die_child(Die die);
Die die_sibling(Die die);
#define FOR_CHILDREN(child, die) \
   for (Die child = die_child(die); (child).tag; (child) = die_sibling(child))

Value die_value(Die die, UInt attribute);
/* These three also look in the entry that this one is an instance or the definition of. */
const HChar *die_name(Die die); /* "" if it has none */
const HChar *die_linkage_name(Die die);
Die die_type(Die die);

/* Whether the entry's code includes the instruction. */
bool die_covers(Die die, Addr ip);
/* The expression that an attribute has at the instruction; empty if none. */
Bytes die_expression(Die die, UInt attribute, Addr ip);

#endif
