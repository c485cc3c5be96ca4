/* Naming finished tasks.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "order/finished.h"
#include "port/id_pool.h"

static IdPool last_ticks = ID_POOL("chains of tasks", MEMORY_ORDER, uint32_t, UINT32_MAX);

static uint32_t *last_tick(uint32_t chain)
{
   return ID_POOL_AT(&last_ticks, uint32_t, chain);
}

static bool has_end_of_chain(const Finished *set)
{
   return set->chain && *last_tick(set->chain) != UINT32_MAX
          && clock_tick(set->clock, set->chain) == *last_tick(set->chain);
}

uint32_t finished_new_chain(void)
{
   return id_pool_take(&last_ticks);
}

FinishedName finished_add_self(Finished *set)
{
   if (!has_end_of_chain(set))
      set->chain = finished_new_chain();
   FinishedName name = {set->chain, ++*last_tick(set->chain)};
   clock_raise(&set->clock, name.chain, name.tick);
   return name;
}

void finished_merge(Finished *set, Finished other)
{
   clock_merge(&set->clock, other.clock);
   if (other.chain && !has_end_of_chain(set))
      set->chain = other.chain;
}

void finished_clear(Finished *set)
{
   clock_drop(set->clock);
   *set = (Finished){0};
}
