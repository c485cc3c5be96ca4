/* Commutative operations and pure futures.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <sfgrind.h>
#include <stdio.h>

enum { INSERT, LOOKUP };
static struct {
   volatile int count, items[16];
} set;
static volatile int seen;

static void insert(void *item)
{
   SFGRIND_OP_BEGIN(&set, INSERT);
   set.items[set.count++] = (int)(long)item; // RACE
   SFGRIND_OP_END();
}
void plain_read_beside_an_operation_race(void)
{
   SFGRIND_SPAWN_CALL(insert, NULL);
   seen = set.count; // RACE
   SFGRIND_SYNC();
}

static void lookup(void *item)
{
   SFGRIND_OP_BEGIN(&set, LOOKUP);
   seen = set.items[0] == (int)(long)item;
   SFGRIND_OP_END();
}

void inserts_then_lookup_clean(void)
{
   SFGRIND_NO_COMMUTE(&set, INSERT, LOOKUP);
   for (long i = 0; i < 8; i++)
      SFGRIND_SPAWN_CALL(insert, (void *)i);
   SFGRIND_SYNC();
   lookup(NULL);
   printf("%d\n", set.count);
}

void lookup_beside_insert_noncommuting(void)
{
   SFGRIND_NO_COMMUTE(&set, INSERT, LOOKUP);
   SFGRIND_SPAWN_CALL(insert, NULL);
   SFGRIND_SPAWN_CALL(lookup, NULL);
   SFGRIND_SYNC();
}

static __attribute__((noinline)) void square(volatile int *value)
{
   *value *= *value;
}

static void square_in_pure_future(volatile int *value, int granted)
{
   SfTask future = SFGRIND_CREATE_PURE();
   if (granted)
      SFGRIND_GRANT(future, value, sizeof *value);
   SFGRIND_TASK_BEGIN(future);
   square(value);
   SFGRIND_TASK_END(future);
   SFGRIND_GET(future);
}

void granted_argument_clean(void)
{
   square_in_pure_future(&seen, 1);
}

void touches_a_global_impure(void)
{
   square_in_pure_future(&seen, 0);
}
