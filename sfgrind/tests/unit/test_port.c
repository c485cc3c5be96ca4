/* Tests of the numbered objects.
   SPDX-License-Identifier: GPL-2.0-or-later */
#include "port/id_pool.h"
#include "tests/unit/host.h"

static void objects_stay_put_and_numbers_come_back(void)
{
   static IdPool pool = ID_POOL("words", MEMORY_MODEL, uint64_t, UINT32_MAX);
   enum { COUNT = 20 * ID_CHUNK };
   const uint64_t *first = NULL;
   for (uint32_t i = 1; i <= COUNT; i++) {
      g_assert_cmpuint(id_pool_take(&pool), ==, i);
      *ID_POOL_AT(&pool, uint64_t, i) = i;
      first = first ? first : ID_POOL_AT(&pool, uint64_t, i);
   }
   g_assert_true(first == ID_POOL_AT(&pool, uint64_t, 1));
   for (uint32_t i = 1; i <= COUNT; i++)
      g_assert_cmpuint(*ID_POOL_AT(&pool, uint64_t, i), ==, i);
   id_pool_give(&pool, ID_CHUNK);
   g_assert_cmpuint(pool.live, ==, COUNT - 1);
   g_assert_cmpuint(id_pool_take(&pool), ==, ID_CHUNK);
   g_assert_cmpuint(id_pool_take(&pool), ==, COUNT + 1);
}

static void exhaustion_ends_the_run(void)
{
   static IdPool pool = ID_POOL("small numbers", MEMORY_MODEL, uint32_t, 3);
   if (g_test_subprocess()) {
      for (;;)
         g_printerr("%u ", id_pool_take(&pool));
   }
   g_test_trap_subprocess(NULL, 0, 0);
   g_test_trap_assert_failed();
   g_test_trap_assert_stderr("1 2 3 out of small numbers\n");
}

void add_port_tests(void)
{
   g_test_add_func("/ids/reuse", objects_stay_put_and_numbers_come_back);
   g_test_add_func("/ids/exhaustion", exhaustion_ends_the_run);
}
