/* Descending through arrays, members and pointers.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "debuginfo/variable_path.h"

enum { DEEPEST = 12, MOST_DIMENSIONS = 15, MOST_STEPS = 2000 };

typedef struct {
   const Target *target;
   Frame frame;
   bool is_fortran;
   UInt steps;
} Search;

typedef struct {
   Word first;
   UWord count, stride; /* the count is 0 if it is not known */
} Dimension;

static const HChar *const containers[] = {
   "vector<*", "deque<*",    "list<*",      "forward_list<*", "map<*", "multimap<*",
   "set<*",    "multiset<*", "unordered_*", "basic_string<*", NULL};

static bool descend(Search *search, Die type, Addr start, UInt depth, Path *path);

Die type_bare(Die type)
{
   for (int i = 0; i < DEEPEST
                   && (type.tag == TAG_TYPEDEF || type.tag == TAG_CONST || type.tag == TAG_VOLATILE
                       || type.tag == TAG_RESTRICT || type.tag == TAG_ATOMIC);
        i++)
      type = die_type(type);
   return type;
}

static bool is_pointer(Die type)
{
   return type.tag == TAG_POINTER || type.tag == TAG_REFERENCE || type.tag == TAG_RVALUE_REFERENCE;
}

/* In the source's order. Returns their number, or 0 if one cannot be made out. */
static UInt read_dimensions(Die array, SizeT element, const Frame *frame, Dimension *dimensions)
{
   UInt count = 0;
   FOR_CHILDREN(range, array)
   {
      UWord first = array.unit->is_fortran, last, length = 0, stride = 0;
      if (range.tag != TAG_SUBRANGE || count == MOST_DIMENSIONS
          || (die_value(range, AT_LOWER_BOUND).kind
              && !dwarf_number(range, AT_LOWER_BOUND, frame, &first)))
         return 0;
      if (dwarf_number(range, AT_UPPER_BOUND, frame, &last))
         length = last - first + 1;
      dwarf_number(range, AT_COUNT, frame, &length);
      dwarf_number(range, AT_BYTE_STRIDE, frame, &stride);
      dimensions[count++] = (Dimension){(Word)first, length, stride};
   }
   for (UInt i = 0; i < count; i++) {
      Dimension *next = &dimensions[array.unit->is_fortran ? i : count - 1 - i];
      next->stride = next->stride ? next->stride : element;
      if (!next->stride)
         return 0;
      element = next->stride * next->count;
   }
   return count;
}

static SizeT size_within(Die type, UInt depth)
{
   type = type_bare(type);
   if (is_pointer(type))
      return sizeof(Addr);
   if (type.tag != TAG_ARRAY || depth == DEEPEST) {
      Value size = die_value(type, AT_BYTE_SIZE);
      return size.kind == VALUE_NUMBER ? size.number : 0;
   }
   Dimension dimensions[MOST_DIMENSIONS];
   UInt count =
      read_dimensions(type, size_within(die_type(type), depth + 1), &(Frame){0}, dimensions);
   const Dimension *slowest = &dimensions[count && type.unit->is_fortran ? count - 1 : 0];
   return count ? slowest->count * slowest->stride : 0;
}

SizeT type_size(Die type)
{
   return size_within(type, 0);
}

static PRINTF_CHECK(2, 3) void extend(Path *path, const HChar *format, ...)
{
   SizeT length = VG_(strlen)(path->text);
   va_list arguments;
   va_start(arguments, format);
   VG_(vsnprintf)(path->text + length, (Int)(sizeof path->text - length), format, arguments);
   va_end(arguments);
}

static bool into_array(Search *search, Die type, Addr start, UInt depth, Path *path)
{
   Frame frame = search->frame;
   frame.object = start;
   if (die_value(type, AT_DATA_LOCATION).kind) {
      if (!dwarf_number(type, AT_DATA_LOCATION, &frame, &start) || !start)
         return false;
      path->start = start;
   }
   Dimension dimensions[MOST_DIMENSIONS];
   UWord index[MOST_DIMENSIONS], rest = search->target->address - start;
   SizeT element = type_size(die_type(type));
   UInt count = read_dimensions(type, element, &frame, dimensions);
   for (UInt i = 0; i < count; i++) {
      UInt slowest = search->is_fortran ? count - 1 - i : i;
      index[slowest] = rest / dimensions[slowest].stride;
      rest %= dimensions[slowest].stride;
      if (index[slowest] >= dimensions[slowest].count)
         return false;
   }
   if (!count || rest >= element)
      return false;
   for (UInt i = 0; i < count; i++)
      extend(path,
             !search->is_fortran ? "[%ld]"
             : i                 ? ",%ld"
                                 : "(%ld",
             dimensions[i].first + (Word)index[i]);
   extend(path, "%s", search->is_fortran ? ")" : "");
   path->is_element = true;
   descend(search, die_type(type), search->target->address - rest, depth, path);
   return true;
}

/* The standard library's own members have reserved names, which mean nothing to its user. */
static bool is_reserved(const HChar *name)
{
   return name[0] == '_' && (name[1] == '_' || (name[1] == 'M' && name[2] == '_'));
}

static bool into_members(Search *search, Die type, Addr start, UInt depth, Path *path)
{
   bool is_container = matches_any(containers, die_name(type));
   if (is_container && search->target->address - start < type_size(type))
      return path->is_container = true;
   /* Only these keep their elements in one block. */
   if (is_container
       && !VG_(string_match)("vector<*", die_name(type))
               && !VG_(string_match)("basic_string<*", die_name(type)))
      return false;
   FOR_CHILDREN(member, type)
   {
      Value offset = die_value(member, AT_MEMBER_LOCATION);
      if ((member.tag != TAG_MEMBER && member.tag != TAG_INHERITANCE) || offset.kind != VALUE_NUMBER
          || die_value(member, AT_BIT_SIZE).kind)
         continue;
      Path longer = *path;
      const HChar *name = die_name(member);
      SizeT length = VG_(strlen)(path->text);
      bool after_arrow = length && path->text[length - 1] == '>';
      if (*name && !is_reserved(name))
         extend(&longer, "%s%s", after_arrow ? "" : search->is_fortran ? "%" : ".", name);
      if (descend(search, die_type(member), start + offset.number, depth, &longer)) {
         *path = longer;
         return true;
      }
   }
   return false;
}

/* A pointer to the start of the target's block is taken for an array that fills it. Any other
 * points to one object. */
static bool through_pointer(Search *search, Die type, Addr start, UInt depth, Path *path)
{
   const Target *target = search->target;
   Die pointee = type_bare(die_type(type));
   SizeT size = type_size(pointee);
   if (!target->follows_pointers || !client_word(start, &path->start) || !path->start)
      return false;
   if (type.tag != TAG_POINTER || search->is_fortran)
      return descend(search, pointee, path->start, depth, path);
   SizeT extent = path->start == target->block.start ? target->block.end - path->start : size;
   UWord offset = target->address - path->start;
   if (!size || offset >= extent)
      return false;
   path->is_indirect = true;
   bool is_one_record =
      extent < 2 * size && (pointee.tag == TAG_STRUCTURE || pointee.tag == TAG_CLASS);
   if (is_one_record && offset >= size)
      return false;
   path->is_element |= extent >= 2 * size;
   if (is_one_record)
      extend(path, "->");
   else
      extend(path, "[%lu]", offset / size);
   descend(search, pointee, target->address - offset % size, depth, path);
   SizeT length = VG_(strlen)(path->text);
   if (length > 1 && path->text[length - 1] == '>')
      path->text[length - 2] = 0;
   return true;
}

/* Whether the object holds the target or leads to it. The path grows as far as the types can be
 * followed. */
static bool descend(Search *search, Die type, Addr start, UInt depth, Path *path)
{
   type = type_bare(type);
   bool holds = search->target->address - start < type_size(type);
   if (depth++ == DEEPEST || search->steps++ > MOST_STEPS)
      return holds;
   Path longer = *path;
   bool found = false;
   if (type.tag == TAG_ARRAY)
      found = into_array(search, type, start, depth, &longer);
   else if (type.tag == TAG_STRUCTURE || type.tag == TAG_CLASS)
      found = (holds || search->target->follows_pointers)
              && into_members(search, type, start, depth, &longer);
   else if (is_pointer(type) && !holds)
      found = through_pointer(search, type, start, depth, &longer);
   if (found)
      *path = longer;
   return found || holds;
}

bool path_find(Die type, Addr start, const Frame *frame, const Target *target, Path *path)
{
   *path = (Path){.start = start};
   return type.tag
          && descend(&(Search){target, *frame, type.unit->is_fortran, 0}, type, start, 0, path);
}
