/* A set of the bytes of one line, the unit of an access set.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_HISTORY_MASK_H
#define SFGRIND_HISTORY_MASK_H

#include "port/port.h"

enum { LINE_BITS = 8, LINE_BYTES = 1 << LINE_BITS, MASK_WORDS = LINE_BYTES / 64 };

typedef uint64_t MaskHalf __attribute__((vector_size(16), aligned(8)));
typedef union {
   MaskHalf half[2];
   uint64_t word[MASK_WORDS];
   uint8_t granule[LINE_BYTES / 8];
} Mask;

#define MASK_NONE ((Mask){.word = {0}})

static inline uintptr_t line_of(uintptr_t address)
{
   return address & ~(uintptr_t)(LINE_BYTES - 1);
}

static inline Mask mask_and(Mask a, Mask b)
{
   return (Mask){{a.half[0] & b.half[0], a.half[1] & b.half[1]}};
}

static inline Mask mask_or(Mask a, Mask b)
{
   return (Mask){{a.half[0] | b.half[0], a.half[1] | b.half[1]}};
}

static inline Mask mask_without(Mask a, Mask b)
{
   return (Mask){{a.half[0] & ~b.half[0], a.half[1] & ~b.half[1]}};
}

static inline bool mask_any(Mask a)
{
   MaskHalf both = a.half[0] | a.half[1];
   return (both[0] | both[1]) != 0;
}

/* Without branches, which could not be predicted. */
static inline Mask mask_below(unsigned offset)
{
   Mask mask;
   uint64_t part = (1ULL << offset % 64) - 1;
#pragma GCC unroll 4
   for (unsigned i = 0; i < MASK_WORDS; i++)
      mask.word[i] = -(uint64_t)(offset / 64 > i) | (part & -(uint64_t)(offset / 64 == i));
   return mask;
}

/* The part of `range` that lies in the line. */
static inline Mask mask_of(uintptr_t line, Range range)
{
   if (range.end <= line || range.start >= line + LINE_BYTES)
      return MASK_NONE;
   return mask_without(mask_below(SF_MIN(range.end - line, LINE_BYTES)),
                       mask_below(range.start > line ? range.start - line : 0));
}

#endif
