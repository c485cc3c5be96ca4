/* The bytes of a datatype, from what MPI tells of how it was constructed.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/mpi.h"

#include <stdlib.h>

enum { MOST_SPANS = 1 << 22 };

/* In both libraries' order. */
typedef enum {
   NAMED,
   DUP,
   CONTIGUOUS,
   VECTOR,
   HVECTOR_INTEGER,
   HVECTOR,
   INDEXED,
   HINDEXED_INTEGER,
   HINDEXED,
   INDEXED_BLOCK,
   STRUCT_INTEGER,
   STRUCT,
   SUBARRAY,
   DARRAY,
   F90_REAL,
   F90_COMPLEX,
   F90_INTEGER,
   RESIZED,
   HINDEXED_BLOCK
} Combiner;

enum { DISTRIBUTE_BLOCK, DISTRIBUTE_CYCLIC };

typedef struct {
   long integers, addresses, large_counts, types;
   Combiner combiner;
} Envelope;

/* A constructor's arguments, in the order in which it takes them. */
typedef struct {
   long *numbers;
   Word types;
} Contents;

void layout_add_bytes(MpiLayout *layout, Word start, Word size)
{
   if (!size)
      return;
   if (layout->count && layout->spans[layout->count - 1].end == start) {
      layout->spans[layout->count - 1].end += size;
      return;
   }
   if (layout->count == layout->capacity) {
      size_t capacity = layout->capacity ? 4 * layout->capacity : 1;
      Range *spans =
         capacity <= MOST_SPANS ? realloc(layout->spans, capacity * sizeof *spans) : NULL;
      if (!spans) {
         layout->is_incomplete = true;
         return;
      }
      layout->spans = spans;
      layout->capacity = capacity;
   }
   layout->spans[layout->count++] = (Range){start, start + size};
}

void layout_add(MpiLayout *layout, Word start, long count, const Datatype *type)
{
   const Range *spans = type->layout.spans;
   if (count > 0 && type->layout.count == 1 && spans->end - spans->start == type->extent)
      layout_add_bytes(layout, start + spans->start, count * type->extent);
   else
      for (long i = 0; i < count && type->layout.count && !layout->is_incomplete; i++)
         for (const Range *span = spans; span < spans + type->layout.count; span++)
            layout_add_bytes(layout, start + i * type->extent + span->start,
                             span->end - span->start);
   layout->is_incomplete |= count > 0 && type->layout.is_incomplete;
}

/* Where there are large counts, the older call fails on a type that was made with them. */
static Envelope envelope_of(Word type)
{
   Envelope envelope = {0};
   int combiner = -1, integers = 0, addresses = 0, types = 0;
   if (mpi.Type_get_envelope_c) {
      MPI(Type_get_envelope_c, type, (Word)&envelope.integers, (Word)&envelope.addresses,
          (Word)&envelope.large_counts, (Word)&envelope.types, (Word)&combiner);
   } else {
      MPI(Type_get_envelope, type, (Word)&integers, (Word)&addresses, (Word)&types,
          (Word)&combiner);
      envelope = (Envelope){.integers = integers, .addresses = addresses, .types = types};
   }
   envelope.combiner = combiner - mpi.abi.first_combiner;
   return envelope;
}

static bool is_predefined(Combiner combiner)
{
   return combiner == NAMED || (combiner >= F90_REAL && combiner <= F90_INTEGER);
}

static long count_of_numbers(Envelope envelope)
{
   return envelope.integers + envelope.addresses + envelope.large_counts;
}

/* MPI refuses to take apart, or to free, any other type. */
static bool is_derived(Envelope envelope)
{
   return envelope.combiner <= HINDEXED_BLOCK && !is_predefined(envelope.combiner)
          && (envelope.types || count_of_numbers(envelope));
}

/* Whether the constructor has as many arguments as the standard gives its combiner. */
static bool fits_its_combiner(Envelope envelope, const long *numbers)
{
   static const struct {
      char fixed, for_each;
   } arguments[] = {[DUP] = {0, 0},
                    [CONTIGUOUS] = {1, 0},
                    [VECTOR] = {3, 0},
                    [HVECTOR_INTEGER] = {3, 0},
                    [HVECTOR] = {3, 0},
                    [INDEXED] = {1, 2},
                    [HINDEXED_INTEGER] = {1, 2},
                    [HINDEXED] = {1, 2},
                    [INDEXED_BLOCK] = {2, 1},
                    [STRUCT_INTEGER] = {1, 2},
                    [STRUCT] = {1, 2},
                    [SUBARRAY] = {2, 3},
                    [DARRAY] = {4, 4},
                    [RESIZED] = {2, 0},
                    [HINDEXED_BLOCK] = {2, 1}};
   Combiner combiner = envelope.combiner;
   long count = numbers[combiner == DARRAY && count_of_numbers(envelope) > 2 ? 2 : 0];
   return count_of_numbers(envelope)
             == arguments[combiner].fixed + arguments[combiner].for_each * count
          && envelope.types == (combiner == STRUCT || combiner == STRUCT_INTEGER ? count : 1);
}

/* MPI sorts the arguments by their C types. The caller frees `numbers`, which is NULL on failure.
 */
static Contents contents_of(Word type, Envelope envelope)
{
   long count = count_of_numbers(envelope);
   long *numbers = calloc(2 * count + envelope.types + 1, sizeof *numbers);
   if (!numbers)
      return (Contents){0};
   long *types = numbers + count, *wide = types + envelope.types;
   int *integers = (int *)(wide + envelope.addresses + envelope.large_counts);
   if (mpi.Type_get_contents_c
          ? MPI(Type_get_contents_c, type, envelope.integers, envelope.addresses,
                envelope.large_counts, envelope.types, (Word)integers, (Word)wide,
                (Word)(wide + envelope.addresses), (Word)types)
          : MPI(Type_get_contents, type, envelope.integers, envelope.addresses, envelope.types,
                (Word)integers, (Word)wide, (Word)types)) {
      free(numbers);
      return (Contents){0};
   }
   long wide_count = count - envelope.integers;
   long first_wide = envelope.combiner == SUBARRAY ? 1
                     : envelope.combiner == DARRAY ? 3
                                                   : envelope.integers;
   for (long i = 0; i < count; i++)
      numbers[i] = i < first_wide                ? integers[i]
                   : i < first_wide + wide_count ? wide[i - first_wide]
                                                 : integers[i - wide_count];
   return (Contents){numbers, (Word)types};
}

/* MPI has given out a reference of its own to each derived type among the contents. */
static Datatype take_part(Contents contents, long index)
{
   Word handle = handle_at(contents.types, index);
   Datatype part = datatype_decode(handle);
   if (is_derived(envelope_of(handle)))
      MPI(Type_free, (Word)&handle);
   return part;
}

/* Only the pairs for MPI_MINLOC have a gap, which lies before their int. */
static void add_predefined(MpiLayout *layout, Word type)
{
   int size = 0;
   Word start = 0, extent = 0;
   MPI(Type_size, type, (Word)&size);
   MPI(Type_get_true_extent, type, (Word)&start, (Word)&extent);
   Word after_gap = size && (Word)size < extent ? sizeof(int) : 0;
   layout_add_bytes(layout, start, size - after_gap);
   layout_add_bytes(layout, start + extent - after_gap, after_gap);
}

/* Of `size` elements, blocks of `block` are taken from `first` on, one in every `period`. */
typedef struct {
   long size, first, block, period;
} Dimension;

static Dimension subarray_dimension(const long *numbers, long index)
{
   long count = numbers[0];
   const long *own = numbers + 1 + index;
   return (Dimension){own[0], own[2 * count], own[count], own[0]};
}

/* The grid of processes is in C's order, whatever the array's is. */
static Dimension darray_dimension(const long *numbers, long index)
{
   long position = numbers[1], count = numbers[2];
   const long *sizes = numbers + 3, *kinds = sizes + count, *blocks = kinds + count,
              *grid = blocks + count;
   for (long later = index + 1; later < count; later++)
      position /= grid[later];
   position %= grid[index];
   long size = sizes[index], kind = kinds[index] - mpi.abi.distribute_block;
   long block = kind <= DISTRIBUTE_CYCLIC && blocks[index] > 0 ? blocks[index]
                : kind == DISTRIBUTE_CYCLIC                    ? 1
                                            : (size + grid[index] - 1) / grid[index];
   return (Dimension){size, position * block, block, block * grid[index]};
}

/* Turns `*part` from an element into the array. */
static void make_array(Datatype *part, Combiner combiner, const long *numbers)
{
   long count = numbers[combiner == DARRAY ? 2 : 0];
   bool last_is_fastest =
      numbers[combiner == DARRAY ? 3 + 4 * count : 1 + 3 * count] == mpi.abi.order_c;
   for (long i = 0; i < count; i++) {
      Dimension along = (combiner == DARRAY ? darray_dimension : subarray_dimension)(
         numbers, last_is_fastest ? count - 1 - i : i);
      Datatype row = {.extent = along.size * part->extent};
      for (long at = along.first; at < along.size && along.period > 0; at += along.period)
         layout_add(&row.layout, at * part->extent, SF_MIN(along.block, along.size - at), part);
      free(part->layout.spans);
      *part = row;
   }
}

static void add_blocks(MpiLayout *layout, Combiner combiner, const long *numbers,
                       const Datatype *part)
{
   bool is_strided = combiner <= HVECTOR;
   bool has_one_length = is_strided || combiner == INDEXED_BLOCK || combiner == HINDEXED_BLOCK;
   Word unit =
      combiner == VECTOR || combiner == INDEXED || combiner == INDEXED_BLOCK ? part->extent : 1;
   long count = numbers[0];
   const long *lengths = numbers + 1, *offsets = lengths + (has_one_length ? 1 : count);
   for (long i = 0; i < count && !layout->is_incomplete; i++)
      layout_add(layout, (is_strided ? i * offsets[0] : offsets[i]) * unit,
                 lengths[has_one_length ? 0 : i], part);
}

static void add_members(MpiLayout *layout, Contents contents)
{
   long count = contents.numbers[0];
   for (long i = 0; i < count; i++) {
      Datatype member = take_part(contents, i);
      layout_add(layout, contents.numbers[1 + count + i], contents.numbers[1 + i], &member);
      free(member.layout.spans);
   }
}

static void add_derived(MpiLayout *layout, Combiner combiner, Contents contents)
{
   if (combiner == STRUCT || combiner == STRUCT_INTEGER) {
      add_members(layout, contents);
      return;
   }
   Datatype part = take_part(contents, 0);
   if (combiner == SUBARRAY || combiner == DARRAY)
      make_array(&part, combiner, contents.numbers);
   if (combiner == SUBARRAY || combiner == DARRAY || combiner == DUP || combiner == RESIZED) {
      *layout = part.layout;
      return;
   }
   if (combiner == CONTIGUOUS)
      layout_add(layout, 0, contents.numbers[0], &part);
   else
      add_blocks(layout, combiner, contents.numbers, &part);
   free(part.layout.spans);
}

/* The library's own figures show whether its constants were understood. The bounds may be loose:
 * MPICH's include empty blocks. */
static bool has_size_and_bounds_of(const MpiLayout *layout, Word type)
{
   int size = 0;
   Word start = 0, extent = 0, total = 0;
   MPI(Type_size, type, (Word)&size);
   MPI(Type_get_true_extent, type, (Word)&start, (Word)&extent);
   for (const Range *span = layout->spans; span < layout->spans + layout->count; span++) {
      if (span->start - start > extent || span->end - start > extent)
         return false;
      total += span->end - span->start;
   }
   return total == (Word)size || size == MPI_UNDEFINED;
}

Datatype datatype_decode(Word handle)
{
   Datatype type = {0};
   Word lower_bound;
   MPI(Type_get_extent, handle, (Word)&lower_bound, (Word)&type.extent);
   Envelope envelope = envelope_of(handle);
   if (is_predefined(envelope.combiner) && !envelope.types) {
      add_predefined(&type.layout, handle);
      return type;
   }
   Contents contents = is_derived(envelope) ? contents_of(handle, envelope) : (Contents){0};
   if (contents.numbers && MPI_CONFIRM(fits_its_combiner(envelope, contents.numbers), "datatypes"))
      add_derived(&type.layout, envelope.combiner, contents);
   else
      type.layout.is_incomplete = true;
   if (!type.layout.is_incomplete)
      MPI_CONFIRM(has_size_and_bounds_of(&type.layout, handle), "datatypes");
   free(contents.numbers);
   return type;
}
