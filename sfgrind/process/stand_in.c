/* Stand-ins and their names.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "process/stand_in.h"

/* The first is the kernel's default ceiling. */
enum { MOST_DESCRIPTORS = 1 << 20, MOST_STATES = 64 };

typedef struct {
   Range range;
   const HChar *name;
} NamedRange;

typedef struct {
   NamedRange entry[MOST_STATES];
   UInt count;
} NamedRanges;

/* Only their addresses are used. */
static UWord descriptors[MOST_DESCRIPTORS], states[MOST_STATES];
static NamedRanges hidden, unguarded;

static const NamedRange *range_at(const NamedRanges *ranges, Addr address)
{
   for (UInt i = 0; i < ranges->count; i++)
      if (range_holds(ranges->entry[i].range, address))
         return &ranges->entry[i];
   return NULL;
}

Addr stand_in_for_descriptor(UInt number)
{
   return number < MOST_DESCRIPTORS ? (Addr)&descriptors[number] : 0;
}

Addr stand_in_for_state(const HChar *name)
{
   UInt i = 0;
   while (i < hidden.count && hidden.entry[i].name != name)
      i++;
   tl_assert(i < MOST_STATES);
   Addr address = (Addr)&states[i];
   if (i == hidden.count)
      hidden.entry[hidden.count++] = (NamedRange){{address, address + 1}, name};
   return address;
}

void state_mark_unguarded(Range range, const HChar *name)
{
   if (unguarded.count < MOST_STATES && !state_is_unguarded(range.start))
      unguarded.entry[unguarded.count++] = (NamedRange){range, name};
}

bool state_is_unguarded(Addr address)
{
   return range_at(&unguarded, address) != NULL;
}

const HChar *stand_in_describe(Addr address)
{
   static HChar text[200];
   const NamedRange *state;
   if (address - (Addr)descriptors < sizeof descriptors)
      VG_(snprintf)(text, sizeof text,
                    "The address stands for file descriptor %lu: closing it is the write, and any "
                    "other use a read",
                    (address - (Addr)descriptors) / sizeof descriptors[0]);
   else if ((state = range_at(&hidden, address)))
      VG_(snprintf)(text, sizeof text, "The address stands for %s, which is not thread-safe",
                    state->name);
   else if ((state = range_at(&unguarded, address)))
      VG_(snprintf)(text, sizeof text, "The address is in %s, which is not thread-safe",
                    state->name);
   else
      return NULL;
   return text;
}
