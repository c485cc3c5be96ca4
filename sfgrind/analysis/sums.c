/* The sums that wait to be looked into.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/sums.h"

typedef struct {
   Registers registers;
   Addr next;
} Sum;

static PortMap sums;

void sum_is_left_in(Addr instruction, Registers registers, Addr next)
{
   Sum *sum = port_map_find(&sums, instruction);
   if (!sum)
      port_map_add(&sums, instruction, sum = port_alloc(MEMORY_TOOL, sizeof *sum));
   *sum = (Sum){registers, next};
}

void sum_settle(Site *site)
{
   const Sum *sum = port_map_find(&sums, site->ip);
   tl_assert(sum && site->has_open_sum);
   site->has_open_sum = false;
   if (registers_are_dead_at(sum->next, sum->registers))
      site->traits |= ACCESS_BLIND;
}
