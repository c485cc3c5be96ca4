/* Crowds of strands.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "history/crowd.h"

enum { FATES_REMEMBERED = 8 };

IdPool crowds = ID_POOL("crowds of tasks", MEMORY_HISTORY, Crowd, UINT32_MAX);

/* The running strand, about to join, stands in for those before it, and one strand for all of
 * its fate. */
static void thin_out(Crowd *crowd)
{
   uint64_t fates[FATES_REMEMBERED] = {0};
   uint32_t kept = 0;
   for (uint32_t i = 0; i < crowd->count; i++) {
      Strand *strand = strand_at(crowd->member[i]);
      uint64_t fate = strand_sole_join(strand), *seen = &fates[fate % FATES_REMEMBERED];
      if ((fate && *seen == fate) || strand_relation(strand) == RELATION_BEFORE) {
         strand_release(crowd->member[i]);
      } else {
         crowd->member[kept++] = crowd->member[i];
         *seen = fate ? fate : *seen;
      }
   }
   crowd->count = kept;
}

static void reserve(Crowd *crowd, uint32_t capacity)
{
   crowd->member = port_resize(MEMORY_HISTORY, crowd->member, crowd->capacity * sizeof(StrandId),
                               capacity * sizeof(StrandId));
   crowd->capacity = capacity;
}

void crowd_join(Record *record)
{
   if (!record->crowded) {
      StrandId first = record->who;
      record->who = id_pool_take(&crowds);
      record->crowded = true;
      Crowd *crowd = ID_POOL_AT(&crowds, Crowd, record->who);
      *crowd = (Crowd){.count = 1};
      reserve(crowd, 8);
      crowd->member[0] = first;
   }
   Crowd *crowd = ID_POOL_AT(&crowds, Crowd, record->who);
   if (crowd->count == crowd->capacity) {
      thin_out(crowd);
      if (crowd->count > crowd->capacity / 2)
         reserve(crowd, 2 * crowd->capacity);
   }
   crowd->member[crowd->count++] = strand_hold(strand_running());
}

void crowd_destroy(uint32_t id)
{
   Crowd *crowd = ID_POOL_AT(&crowds, Crowd, id);
   for (uint32_t i = 0; i < crowd->count; i++)
      strand_release(crowd->member[i]);
   port_free(MEMORY_HISTORY, crowd->member, crowd->capacity * sizeof(StrandId));
   id_pool_give(&crowds, id);
}
