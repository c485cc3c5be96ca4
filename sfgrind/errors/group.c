/* A group is found by any of its keys, each of which includes the two constructs.
 *
 * Memory without a name has no known bounds. Its neighbourhood and the instructions that touch it
 * stand in for them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/group.h"
#include "errors/describe.h"

enum { NEIGHBOURHOOD = 32, MOST_KEYS = 5, MOST_LINE_PAIRS = 20, MOST_ADDRESS_PAIRS = 3 };

typedef struct {
   UWord key[MOST_KEYS];
   UInt count;
} Keys;

static PortMap by_key, by_number;

static UWord construct_identity(const RaceSide *side)
{
   ExeContext *origin = strand_origin(side->strand);
   return origin ? place_identity(origin) : 0;
}

static Keys keys_of(const Race *race, const MemoryName *memory)
{
   Keys keys = {0};
   if (memory->allocation)
      keys.key[keys.count++] = memory->allocation;
   if (memory->identity) {
      keys.key[keys.count++] = memory->identity;
   } else {
      keys.key[keys.count++] = place_ip(race->current.stack);
      keys.key[keys.count++] = place_ip(race->earlier.stack);
      for (UInt i = 0; i < 2 && !memory->is_on_heap; i++)
         keys.key[keys.count++] = ~(race->address / NEIGHBOURHOOD + i);
   }
   UWord a = construct_identity(&race->current), b = construct_identity(&race->earlier);
   for (UInt i = 0; i < keys.count; i++)
      keys.key[i] = hash_pair(hash_pair(SF_MIN(a, b), SF_MAX(a, b)), keys.key[i]);
   return keys;
}

Group *group_for(const Race *race, const MemoryName *memory)
{
   static Group *unused;
   Keys keys = keys_of(race, memory);
   for (UInt i = 0; i < keys.count; i++) {
      Group *known = port_map_find(&by_key, keys.key[i]);
      if (known)
         return known;
   }
   if (!unused || unused->pairs)
      unused = VG_(malloc)("group", sizeof *unused);
   *unused = (Group){.number = by_number.count + 1,
                     .subject =
                        memory->variable.text[0] ? memory->variable : phrase("0x%lX", race->start)};
   return unused;
}

void group_add(Group *group, const Race *race, const MemoryName *memory)
{
   if (!group->pairs++)
      port_map_add(&by_number, group->number, group);
   Keys keys = keys_of(race, memory);
   for (UInt i = 0; i < keys.count; i++)
      if (!port_map_find(&by_key, keys.key[i]))
         port_map_add(&by_key, keys.key[i], group);
}

void group_list_pair(Group *group, const Race *race)
{
   const RaceSide *current = &race->current, *earlier = &race->earlier;
   bool has_lines = place_line(current->stack) && place_line(earlier->stack);
   if (group->listed >= (has_lines ? MOST_LINE_PAIRS : MOST_ADDRESS_PAIRS))
      return;
   group->listed++;
   errors_print_addition(" Also in the race on %s: %s in %s, earlier %s in %s\n",
                         group->subject.text, current->type, place_frame_text(current->stack).text,
                         earlier->type, place_frame_text(earlier->stack).text);
}

void groups_summarise(void)
{
   for (UWord number = 1; number <= by_number.count && errors_are_grouped(); number++) {
      const Group *group = port_map_find(&by_number, number);
      UInt unlisted = group->pairs - 1 - group->listed;
      if (unlisted)
         errors_print_addition(
            " Also in the race on %s: %'u more pair%s of places (--group-races=no shows all)\n",
            group->subject.text, unlisted, unlisted == 1 ? "" : "s");
   }
   errors_end_additions();
}
