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

/* Only their addresses are used. */
static UWord descriptors[MOST_DESCRIPTORS];
/* A state's stand-in is the place at which its name is kept. */
static const HChar *states[MOST_STATES];
static NamedRange unguarded[MOST_STATES];
static UInt unguarded_count;

static const HChar *unguarded_name(Addr address)
{
   for (UInt i = 0; i < unguarded_count; i++)
      if (range_holds(unguarded[i].range, address))
         return unguarded[i].name;
   return NULL;
}

Addr stand_in_for_descriptor(UInt number)
{
   return number < MOST_DESCRIPTORS ? (Addr)&descriptors[number] : 0;
}

Addr stand_in_for_state(const HChar *name)
{
   UInt i = 0;
   while (i < MOST_STATES && states[i] && states[i] != name)
      i++;
   tl_assert(i < MOST_STATES);
   states[i] = name;
   return (Addr)&states[i];
}

void state_mark_unguarded(Range range, const HChar *name)
{
   if (unguarded_count < MOST_STATES && !state_is_unguarded(range.start))
      unguarded[unguarded_count++] = (NamedRange){range, name};
}

bool state_is_unguarded(Addr address)
{
   return unguarded_name(address) != NULL;
}

const HChar *stand_in_describe(Addr address)
{
   static HChar text[200];
   if (address - (Addr)descriptors < sizeof descriptors)
      VG_(snprintf)(text, sizeof text,
                    "The address stands for file descriptor %lu: closing it is the write, and any "
                    "other use a read",
                    (address - (Addr)descriptors) / sizeof descriptors[0]);
   else if (address - (Addr)states < sizeof states)
      VG_(snprintf)(text, sizeof text, "The address stands for %s, which is not thread-safe",
                    states[(address - (Addr)states) / sizeof states[0]]);
   else if (state_is_unguarded(address))
      VG_(snprintf)(text, sizeof text, "The address is in %s, which is not thread-safe",
                    unguarded_name(address));
   else
      return NULL;
   return text;
}
