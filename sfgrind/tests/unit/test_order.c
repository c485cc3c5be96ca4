/* Tests of the persistent clocks, against plain arrays.
   SPDX-License-Identifier: GPL-2.0-or-later */
#include "order/clock.h"
#include "tests/unit/host.h"

/* They lie at the edges of each level of the tree. */
static const uint32_t chains[] = {0, 1, 7, 8, 9, 63, 64, 511, 512, 70000, 1U << 30, UINT32_MAX};

enum { CHAINS = G_N_ELEMENTS(chains), CLOCKS = 6, ROUNDS = 20000 };

typedef struct {
   Clock clock;
   uint32_t tick[CHAINS];
} Twin;

static void change_at_random(Twin *twin, const Twin *other, GRand *random)
{
   int choice = g_rand_int_range(random, 0, 10), chain = g_rand_int_range(random, 0, CHAINS);
   if (choice < 5) {
      uint32_t tick = g_rand_int_range(random, 1, 50);
      clock_raise(&twin->clock, chains[chain], tick);
      twin->tick[chain] = MAX(twin->tick[chain], tick);
   } else if (choice < 7) {
      clock_merge(&twin->clock, other->clock);
      for (int i = 0; i < CHAINS; i++)
         twin->tick[i] = MAX(twin->tick[i], other->tick[i]);
   } else {
      Twin successor = choice == 7 ? *other : (Twin){0};
      clock_copy(successor.clock);
      clock_drop(twin->clock);
      *twin = successor;
   }
}

static void compare(const Twin *twin, const Twin *other)
{
   bool covers = true;
   for (int i = 0; i < CHAINS; i++) {
      g_assert_cmpuint(clock_tick(twin->clock, chains[i]), ==, twin->tick[i]);
      covers &= twin->tick[i] >= other->tick[i];
   }
   g_assert_cmpint(clock_covers(twin->clock, other->clock), ==, covers);
}

static void clocks_agree_with_arrays(void)
{
   g_autoptr(GRand) random = g_rand_new_with_seed(1);
   size_t nodes = clock_live_nodes();
   Twin twin[CLOCKS] = {0};
   for (int round = 0; round < ROUNDS; round++) {
      Twin *changed = &twin[g_rand_int_range(random, 0, CLOCKS)];
      change_at_random(changed, &twin[g_rand_int_range(random, 0, CLOCKS)], random);
      for (int i = 0; i < CLOCKS; i++)
         compare(&twin[i], changed);
   }
   for (int i = 0; i < CLOCKS; i++)
      clock_drop(twin[i].clock);
   g_assert_cmpuint(clock_live_nodes(), ==, nodes);
}

static void a_changed_copy_costs_one_path(void)
{
   enum { LEVELS = 4, WIDE = 1 << 3 * LEVELS };
   Clock original = 0;
   for (uint32_t chain = 0; chain < WIDE; chain++)
      clock_raise(&original, chain, 1);
   size_t nodes = clock_live_nodes();
   Clock copy = clock_copy(original);
   clock_raise(&copy, WIDE / 2, 2);
   g_assert_cmpuint(clock_live_nodes(), ==, nodes + LEVELS);
   clock_merge(&original, copy);
   g_assert_cmpuint(clock_live_nodes(), ==, nodes);
   clock_drop(copy);
   clock_drop(original);
}

void add_order_tests(void)
{
   g_test_add_func("/clock/random", clocks_agree_with_arrays);
   g_test_add_func("/clock/sharing", a_changed_copy_costs_one_path);
}
