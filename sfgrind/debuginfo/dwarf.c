/* Units, entries, forms and lists, after chapter 7 of the DWARF 5 standard.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "debuginfo/dwarf.h"

enum { FORM_INDIRECT = 0x16, FORM_IMPLICIT = 0x21, MOST_CODES = 1 << 20, MOST_HOPS = 4 };

/* How a form's first field is stored: in up to 16 bytes, or like this. */
enum { AS_OFFSET = 17, AS_UNSIGNED, AS_SIGNED, AS_STRING };
/* Meanings beyond ValueKind, which take a further step. */
enum {
   IN_STR = VALUE_LIST_INDEX + 1,
   IN_LINE_STR,
   STR_INDEX,
   ADDR_INDEX,
   IN_UNIT,
   IN_INFO,
   ELSEWHERE
};

static const struct {
   UChar storage, meaning;
} forms[] = {[0x01] = {8, VALUE_ADDRESS},
             [0x03] = {2, VALUE_BLOCK},
             [0x04] = {4, VALUE_BLOCK},
             [0x05] = {2, VALUE_NUMBER},
             [0x06] = {4, VALUE_NUMBER},
             [0x07] = {8, VALUE_NUMBER},
             [0x08] = {AS_STRING, VALUE_TEXT},
             [0x09] = {AS_UNSIGNED, VALUE_BLOCK},
             [0x0A] = {1, VALUE_BLOCK},
             [0x0B] = {1, VALUE_NUMBER},
             [0x0C] = {1, VALUE_NUMBER},
             [0x0D] = {AS_SIGNED, VALUE_NUMBER},
             [0x0E] = {AS_OFFSET, IN_STR},
             [0x0F] = {AS_UNSIGNED, VALUE_NUMBER},
             [0x10] = {AS_OFFSET, IN_INFO},
             [0x11] = {1, IN_UNIT},
             [0x12] = {2, IN_UNIT},
             [0x13] = {4, IN_UNIT},
             [0x14] = {8, IN_UNIT},
             [0x15] = {AS_UNSIGNED, IN_UNIT},
             [0x17] = {AS_OFFSET, VALUE_LIST},
             [0x18] = {AS_UNSIGNED, VALUE_BLOCK},
             [0x19] = {0, VALUE_NUMBER},
             [0x1A] = {AS_UNSIGNED, STR_INDEX},
             [0x1B] = {AS_UNSIGNED, ADDR_INDEX},
             [0x1C] = {4, ELSEWHERE},
             [0x1D] = {AS_OFFSET, ELSEWHERE},
             [0x1E] = {16, ELSEWHERE},
             [0x1F] = {AS_OFFSET, IN_LINE_STR},
             [0x20] = {8, ELSEWHERE},
             [0x22] = {AS_UNSIGNED, VALUE_LIST_INDEX},
             [0x23] = {AS_UNSIGNED, VALUE_LIST_INDEX},
             [0x24] = {8, ELSEWHERE},
             [0x25] = {1, STR_INDEX},
             [0x26] = {2, STR_INDEX},
             [0x27] = {3, STR_INDEX},
             [0x28] = {4, STR_INDEX},
             [0x29] = {1, ADDR_INDEX},
             [0x2A] = {2, ADDR_INDEX},
             [0x2B] = {3, ADDR_INDEX},
             [0x2C] = {4, ADDR_INDEX}};

static ULong table_entry(const Unit *unit, DebugSection section, ULong base, ULong index, UInt size)
{
   Bytes entry = bytes_from(unit->dwarf->section[section], base + index * size);
   return bytes_number(&entry, size);
}

ULong unit_address(const Unit *unit, ULong index)
{
   return table_entry(unit, DEBUG_ADDR, unit->addresses_base, index, sizeof(Addr));
}

static Value resolve(const Unit *unit, UInt meaning, ULong number, Bytes bytes)
{
   const Bytes *section = unit->dwarf->section;
   if (meaning == STR_INDEX)
      number = table_entry(unit, DEBUG_STR_OFFSETS, unit->strings_base, number, unit->offset_size);
   switch (meaning) {
   case STR_INDEX:
   case IN_STR:
      return (Value){VALUE_TEXT, 0, bytes_from(section[DEBUG_STR], number)};
   case IN_LINE_STR:
      return (Value){VALUE_TEXT, 0, bytes_from(section[DEBUG_LINE_STR], number)};
   case ADDR_INDEX:
      return (Value){VALUE_ADDRESS, unit_address(unit, number), bytes};
   case IN_UNIT:
      return (Value){VALUE_REFERENCE, 0, bytes_from(unit->bytes, number)};
   case IN_INFO:
      return (Value){VALUE_REFERENCE, 0, bytes_from(section[DEBUG_INFO], number)};
   case ELSEWHERE:
      return (Value){0};
   default:
      return (Value){meaning, number, bytes};
   }
}

static Value read_from_shared_file(const Unit *unit, ValueKind kind, Bytes *values)
{
   const Dwarf *shared = unit->dwarf->shared;
   ULong offset = bytes_number(values, unit->offset_size);
   if (!shared)
      return (Value){0};
   return (Value){kind, 0,
                  bytes_from(shared->section[kind == VALUE_TEXT ? DEBUG_STR : DEBUG_INFO], offset)};
}

static Value read_value(const Unit *unit, ULong form, Bytes *values)
{
   enum { GNU_REF_ALT = 0x1F20, GNU_STRP_ALT };
   form = form == FORM_INDIRECT ? bytes_leb128(values, false) : form;
   if (form == GNU_REF_ALT || form == GNU_STRP_ALT)
      return read_from_shared_file(unit, form == GNU_REF_ALT ? VALUE_REFERENCE : VALUE_TEXT,
                                   values);
   if (form >= SF_COUNT(forms) || !forms[form].meaning) {
      values->at = values->end;
      return (Value){0};
   }
   UInt storage = forms[form].storage;
   Bytes bytes = *values;
   ULong number = 1;
   if (storage == AS_STRING)
      bytes_string(values);
   else if (storage > AS_OFFSET)
      number = bytes_leb128(values, storage == AS_SIGNED);
   else if (storage)
      number = bytes_number(values, storage == AS_OFFSET ? unit->offset_size : storage);
   if (forms[form].meaning == VALUE_BLOCK)
      bytes = bytes_take(values, number);
   return resolve(unit, forms[form].meaning, number, bytes);
}

typedef struct {
   ULong name, form, constant;
} Attribute;

static bool next_attribute(Bytes *list, Attribute *attribute)
{
   attribute->name = bytes_leb128(list, false);
   attribute->form = bytes_leb128(list, false);
   attribute->constant = attribute->form == FORM_IMPLICIT ? bytes_leb128(list, true) : 0;
   return attribute->name != 0;
}

static void index_abbreviations(Unit *unit)
{
   unit->abbreviations = VG_(newXA)(VG_(malloc), "dwarf", VG_(free), sizeof(UChar *));
   Bytes table = unit->abbreviation_table;
   for (ULong code; (code = bytes_leb128(&table, false)) && code < MOST_CODES;) {
      while ((ULong)VG_(sizeXA)(unit->abbreviations) <= code)
         VG_(addToXA)(unit->abbreviations, &table.end);
      *(const UChar **)VG_(indexXA)(unit->abbreviations, code) = table.at;
      bytes_leb128(&table, false);
      bytes_number(&table, 1);
      for (Attribute attribute; next_attribute(&table, &attribute);) {
      }
   }
}

/* Where a list of children ends, the tag is 0 and `values` is what follows the list. */
static Die die_at(Unit *unit, const UChar *at)
{
   if (!unit->abbreviations)
      index_abbreviations(unit);
   Bytes values = {at, unit->bytes.end};
   ULong code = bytes_leb128(&values, false);
   if (!code || code >= (ULong)VG_(sizeXA)(unit->abbreviations))
      return (Die){.unit = unit, .values = code ? values.end : values.at};
   Bytes list = {*(const UChar **)VG_(indexXA)(unit->abbreviations, code),
                                      unit->abbreviation_table.end};
   UInt tag = bytes_leb128(&list, false);
   bool has_children = bytes_number(&list, 1);
   return (Die){unit, list.at, values.at, tag, has_children};
}

/* Without such an attribute, `*values` is left at the entry's end. */
static Value seek(Die die, UInt wanted, Bytes *values)
{
   Bytes list = {die.forms, die.unit->abbreviation_table.end};
   *values = (Bytes){die.values, die.unit->bytes.end};
   for (Attribute attribute; next_attribute(&list, &attribute);) {
      Value value = attribute.form == FORM_IMPLICIT
                       ? (Value){.kind = VALUE_NUMBER, .number = attribute.constant}
                       : read_value(die.unit, attribute.form, values);
      if (attribute.name == wanted)
         return value;
   }
   return (Value){0};
}

Value die_value(Die die, UInt attribute)
{
   Bytes values;
   return die.tag ? seek(die, attribute, &values) : (Value){0};
}

static Die die_after(Die die)
{
   Bytes values;
   seek(die, 0, &values);
   return die_at(die.unit, values.at);
}

Die die_child(Die die)
{
   return die.tag && die.has_children ? die_after(die) : (Die){0};
}

/* Takes the entry's own link if that is sound, and else walks past its children. */
Die die_sibling(Die die)
{
   Value link = die.has_children ? die_value(die, AT_SIBLING) : (Value){0};
   const UChar *linked = link.bytes.at;
   if (link.kind == VALUE_REFERENCE && linked > die.values && linked < die.unit->bytes.end)
      return die_at(die.unit, linked);
   Long depth = 0;
   do {
      depth += die.tag ? die.has_children : -1;
      die = die.tag ? die_after(die) : die_at(die.unit, die.values);
   } while (depth > 0);
   return die;
}

static Unit *unit_at(const Dwarf *dwarf, Word index)
{
   return *(Unit **)VG_(indexXA)(dwarf->units, index);
}

static Unit *unit_holding(const Dwarf *dwarf, const UChar *at)
{
   for (Word low = 0, high = dwarf ? VG_(sizeXA)(dwarf->units) : 0; low < high;) {
      Word middle = (low + high) / 2;
      Unit *unit = unit_at(dwarf, middle);
      if (at < unit->root)
         high = middle;
      else if (at >= unit->bytes.end)
         low = middle + 1;
      else
         return unit;
   }
   return NULL;
}

static Die follow(Die die, UInt attribute)
{
   Value link = die_value(die, attribute);
   if (link.kind != VALUE_REFERENCE)
      return (Die){0};
   Unit *unit = unit_holding(die.unit->dwarf, link.bytes.at);
   unit = unit ? unit : unit_holding(die.unit->dwarf->shared, link.bytes.at);
   if (!unit)
      return (Die){0};
   if (!unit->has_language)
      unit->is_fortran = die.unit->is_fortran;
   return die_at(unit, link.bytes.at);
}

static Die origin_with(Die die, UInt attribute)
{
   for (int hops = 0; hops < MOST_HOPS && !die_value(die, attribute).kind; hops++) {
      Die origin = follow(die, AT_ORIGIN);
      origin = origin.tag ? origin : follow(die, AT_SPECIFICATION);
      if (!origin.tag)
         break;
      die = origin;
   }
   return die;
}

static const HChar *text_of(Die die, UInt attribute)
{
   Value text = die_value(origin_with(die, attribute), attribute);
   return text.kind == VALUE_TEXT ? bytes_string(&text.bytes) : "";
}

const HChar *die_name(Die die)
{
   return text_of(die, AT_NAME);
}

const HChar *die_linkage_name(Die die)
{
   return text_of(die, AT_LINKAGE_NAME);
}

Die die_type(Die die)
{
   return follow(origin_with(die, AT_TYPE), AT_TYPE);
}

/* Before DWARF 5, an entry is a pair of addresses. */
static bool old_list_covers(const Unit *unit, Bytes list, ULong pc, Bytes *expression)
{
   for (ULong base = unit->low_pc;;) {
      ULong start = bytes_number(&list, sizeof(Addr)), end = bytes_number(&list, sizeof(Addr));
      if (!start && !end)
         return false;
      if (start == ~0ULL) {
         base = end;
         continue;
      }
      if (expression)
         *expression = bytes_take(&list, bytes_number(&list, 2));
      if (pc >= base + start && pc < base + end)
         return true;
   }
}

/* Whether a DWARF 5 list has an entry for `pc`. Given `expression`, it is a list of locations, and
 * that is set to the entry's. */
static bool new_list_covers(const Unit *unit, Bytes list, ULong pc, Bytes *expression)
{
   enum {
      BASE_X = 1,
      START_END_X,
      START_LENGTH_X,
      OFFSETS,
      DEFAULT,
      BASE,
      START_END,
      START_LENGTH
   };
   for (ULong base = unit->low_pc;;) {
      /* Lists of ranges have no default entry, and number the later kinds one lower. */
      ULong kind = bytes_number(&list, 1), start = 0, end = ~0ULL;
      kind += !expression && kind >= DEFAULT;
      if (!kind || kind > START_LENGTH)
         return false;
      if (kind < OFFSETS)
         start = unit_address(unit, bytes_leb128(&list, false));
      else if (kind != DEFAULT)
         start = kind == OFFSETS ? base + bytes_leb128(&list, false) : bytes_number(&list, 8);
      if (kind == BASE_X || kind == BASE) {
         base = start;
         continue;
      }
      if (kind == START_END_X)
         end = unit_address(unit, bytes_leb128(&list, false));
      else if (kind == START_END)
         end = bytes_number(&list, 8);
      else if (kind != DEFAULT)
         end = (kind == OFFSETS ? base : start) + bytes_leb128(&list, false);
      if (expression)
         *expression = bytes_take(&list, bytes_leb128(&list, false));
      if (pc >= start && pc < end)
         return true;
   }
}

/* A list of locations if `expression` is given, else of ranges. */
static bool list_covers(const Unit *unit, Value list, Addr ip, Bytes *expression)
{
   const Bytes *sections = unit->dwarf->section;
   ULong pc = ip - unit->dwarf->bias, offset = list.number;
   if (unit->version < 5)
      return old_list_covers(
         unit, bytes_from(sections[expression ? DEBUG_LOC : DEBUG_RANGES], offset), pc, expression);
   DebugSection section = expression ? DEBUG_LOCLISTS : DEBUG_RNGLISTS;
   ULong base = expression ? unit->locations_base : unit->ranges_base;
   if (list.kind == VALUE_LIST_INDEX)
      offset = base + table_entry(unit, section, base, offset, unit->offset_size);
   return new_list_covers(unit, bytes_from(sections[section], offset), pc, expression);
}

bool die_covers(Die die, Addr ip)
{
   Value ranges = die_value(die, AT_RANGES);
   if (ranges.kind)
      return list_covers(die.unit, ranges, ip, NULL);
   Value low = die_value(die, AT_LOW_PC), high = die_value(die, AT_HIGH_PC);
   ULong size = high.kind == VALUE_ADDRESS ? high.number - low.number : high.number;
   return low.number && ip - die.unit->dwarf->bias - low.number < size;
}

Bytes die_expression(Die die, UInt attribute, Addr ip)
{
   Value value = die_value(die, attribute);
   bool found =
      value.kind == VALUE_BLOCK || (value.kind && list_covers(die.unit, value, ip, &value.bytes));
   return found ? value.bytes : (Bytes){0};
}

Die unit_root(Unit *unit)
{
   return die_at(unit, unit->root);
}

static void read_root(Unit *unit)
{
   enum { F77 = 0x07, F90 = 0x08, F95 = 0x0E, F03 = 0x22, F08 = 0x23, F18 = 0x2D };
   Die root = unit_root(unit);
   unit->strings_base = die_value(root, AT_STR_OFFSETS_BASE).number;
   unit->addresses_base = die_value(root, AT_ADDR_BASE).number;
   unit->ranges_base = die_value(root, AT_RNGLISTS_BASE).number;
   unit->locations_base = die_value(root, AT_LOCLISTS_BASE).number;
   unit->low_pc = die_value(root, AT_LOW_PC).number;
   ULong language = die_value(root, AT_LANGUAGE).number;
   unit->has_language = language != 0;
   unit->is_fortran = language == F77 || language == F90 || language == F95 || language == F03
                      || language == F08 || language == F18;
}

static void read_unit(Dwarf *dwarf, Bytes *rest)
{
   enum { COMPILE = 1, PARTIAL = 3 };
   Unit unit = {.dwarf = dwarf, .bytes.at = rest->at, .offset_size = 4};
   ULong length = bytes_number(rest, 4);
   if (length == UINT32_MAX)
      length = bytes_number(rest, unit.offset_size = 8);
   Bytes body = bytes_take(rest, length);
   unit.version = bytes_number(&body, 2);
   ULong type = unit.version < 5 ? COMPILE : bytes_number(&body, 1);
   bytes_take(&body, unit.version >= 5); /* the size of an address, here or below */
   unit.abbreviation_table =
      bytes_from(dwarf->section[DEBUG_ABBREV], bytes_number(&body, unit.offset_size));
   bytes_take(&body, unit.version < 5);
   unit.root = body.at;
   unit.bytes.end = body.end;
   if (unit.version < 2 || unit.version > 5 || (type != COMPILE && type != PARTIAL))
      return;
   Unit *kept = VG_(malloc)("dwarf", sizeof unit);
   *kept = unit;
   read_root(kept);
   VG_(addToXA)(dwarf->units, &kept);
}

static Dwarf *read_file(Bytes image, const Dwarf *shared, PtrdiffT bias)
{
   static const HChar *const names[DEBUG_SECTIONS] = {
      ".debug_info", ".debug_abbrev", ".debug_str",      ".debug_line_str", ".debug_str_offsets",
      ".debug_addr", ".debug_ranges", ".debug_rnglists", ".debug_loc",      ".debug_loclists"};
   Dwarf *dwarf = VG_(malloc)("dwarf", sizeof *dwarf);
   *dwarf = (Dwarf){.shared = shared,
                    .bias = bias,
                    .units = VG_(newXA)(VG_(malloc), "dwarf", VG_(free), sizeof(Unit *))};
   for (int i = 0; i < DEBUG_SECTIONS; i++)
      dwarf->section[i] = debug_file_section(image, names[i]);
   for (Bytes rest = dwarf->section[DEBUG_INFO]; bytes_left(rest);)
      read_unit(dwarf, &rest);
   return dwarf;
}

/* Gives the partial units their language, for the statics that lie in them. dwz puts a unit after
 * those that it imports, and its imports first. */
static void follow_imports(const Dwarf *dwarf)
{
   for (Word i = VG_(sizeXA)(dwarf->units); i--;)
      for (Die die = die_child(unit_root(unit_at(dwarf, i))); die.tag == TAG_IMPORTED_UNIT;
           die = die_sibling(die))
         follow(die, AT_IMPORT);
}

Dwarf *dwarf_read(const HChar *path, PtrdiffT bias)
{
   Bytes image = debug_file_open(path), shared = debug_file_open_shared(image);
   Dwarf *dwarf = read_file(image, shared.at ? read_file(shared, NULL, bias) : NULL, bias);
   follow_imports(dwarf);
   return dwarf;
}
