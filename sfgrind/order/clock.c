/* Persistent vector clocks.
 *
 * A node of level 0 holds ticks, any other holds subtrees. A subtree may be shallower than its
 * place allows: it then stands for the lowest chains there. A shared node is never changed.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "order/clock.h"
#include "port/id_pool.h"

enum { FAN_BITS = 3, FAN = 1 << FAN_BITS, LEVEL_BITS = 4, ONE_REFERENCE = 1 << LEVEL_BITS };

typedef struct {
   uint32_t count_and_level;
   uint32_t slot[FAN];
} Node;

static IdPool nodes = ID_POOL("clock nodes", MEMORY_ORDER, Node, UINT32_MAX);

static Node *node_at(Clock clock)
{
   return ID_POOL_AT(&nodes, Node, clock);
}

static unsigned level_of(const Node *node)
{
   return node->count_and_level % ONE_REFERENCE;
}

Clock clock_copy(Clock clock)
{
   if (clock && SF_UNLIKELY((node_at(clock)->count_and_level += ONE_REFERENCE) < ONE_REFERENCE))
      port_exhausted("references to one clock");
   return clock;
}

void clock_drop(Clock clock)
{
   if (!clock)
      return;
   Node *node = node_at(clock);
   SF_ASSERT(node->count_and_level >= ONE_REFERENCE);
   if ((node->count_and_level -= ONE_REFERENCE) >= ONE_REFERENCE)
      return;
   for (int i = 0; i < FAN && level_of(node); i++)
      clock_drop(node->slot[i]);
   id_pool_give(&nodes, clock);
}

/* The node has no reference yet; it takes one on each subtree. */
static Clock new_node(unsigned level, const uint32_t slot[FAN])
{
   Clock clock = id_pool_take(&nodes);
   Node *node = node_at(clock);
   node->count_and_level = level;
   for (int i = 0; i < FAN; i++)
      node->slot[i] = level ? clock_copy(slot[i]) : slot[i];
   return clock;
}

uint32_t clock_tick(Clock clock, uint32_t chain)
{
   while (clock) {
      const Node *node = node_at(clock);
      unsigned shift = level_of(node) * FAN_BITS;
      if (chain >> shift >= FAN)
         return 0;
      if (!shift)
         return node->slot[chain];
      clock = node->slot[chain >> shift];
      chain &= (1U << shift) - 1;
   }
   return 0;
}

static void replace(Clock *clock, Clock successor)
{
   Clock old = *clock;
   *clock = clock_copy(successor);
   clock_drop(old);
}

/* Copies the shared nodes on the path to the chain, and deepens the tree where it is too
 * shallow. */
void clock_raise(Clock *clock, uint32_t chain, uint32_t tick)
{
   for (;;) {
      unsigned needed = chain ? (31 - __builtin_clz(chain)) / FAN_BITS : 0;
      const Node *old = *clock ? node_at(*clock) : NULL;
      if (!old || level_of(old) < needed)
         replace(clock, new_node(needed, (uint32_t[FAN]){*clock}));
      else if (old->count_and_level >= 2 * ONE_REFERENCE)
         replace(clock, new_node(level_of(old), old->slot));

      Node *node = node_at(*clock);
      unsigned shift = level_of(node) * FAN_BITS;
      if (!shift) {
         node->slot[chain] = SF_MAX(node->slot[chain], tick);
         return;
      }
      clock = &node->slot[chain >> shift];
      chain &= (1U << shift) - 1;
   }
}

/* The slots of `clock`, seen as a node of `level`. */
static const uint32_t *slots_at_level(Clock clock, unsigned level, uint32_t spare[FAN])
{
   if (level_of(node_at(clock)) == level)
      return node_at(clock)->slot;
   for (int i = 0; i < FAN; i++)
      spare[i] = i ? 0 : clock;
   return spare;
}

/* One of the two wherever possible, else a node without a reference. */
static Clock maximum(Clock a, Clock b)
{
   if (a == b || !a || !b)
      return a ? a : b;
   unsigned level = SF_MAX(level_of(node_at(a)), level_of(node_at(b)));
   uint32_t spare[FAN], slot[FAN], beyond_a = 0, beyond_b = 0;
   const uint32_t *of_a = slots_at_level(a, level, spare), *of_b = slots_at_level(b, level, spare);
   for (int i = 0; i < FAN; i++) {
      slot[i] = level && of_a[i] != of_b[i] ? maximum(of_a[i], of_b[i]) : SF_MAX(of_a[i], of_b[i]);
      beyond_a |= slot[i] ^ of_a[i];
      beyond_b |= slot[i] ^ of_b[i];
   }
   /* Preferring one side makes equal subtrees converge on one node. */
   return !beyond_b ? b : !beyond_a ? a : new_node(level, slot);
}

void clock_merge(Clock *clock, Clock other)
{
   replace(clock, maximum(*clock, other));
}

bool clock_covers_with(Clock clock, uint32_t chain, uint32_t tick, Clock other)
{
   if (clock == other || !other)
      return true;
   unsigned level = SF_MAX(clock ? level_of(node_at(clock)) : 0, level_of(node_at(other))),
            shift = level * FAN_BITS;
   uint32_t spare[FAN], none[FAN] = {0};
   const uint32_t *mine = clock ? slots_at_level(clock, level, spare) : none;
   const uint32_t *theirs = slots_at_level(other, level, spare);
   for (uint32_t i = 0; i < FAN; i++) {
      uint32_t more = chain >> shift == i ? tick : 0;
      if (mine[i] != theirs[i]
          && (level ? !clock_covers_with(mine[i], chain & ((1U << shift) - 1), more, theirs[i])
                    : SF_MAX(mine[i], more) < theirs[i]))
         return false;
   }
   return true;
}

bool clock_covers(Clock clock, Clock other)
{
   return clock_covers_with(clock, 0, 0, other);
}

size_t clock_live_nodes(void)
{
   return nodes.live;
}
