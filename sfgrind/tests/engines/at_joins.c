/* Memory that dies, and runs that end, ahead of the join at which tardis would check them.
 * SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0
#include <sfgrind.h>
#include <stdlib.h>

static int shared, other;
static __thread int per_thread;

static void set(void *variable)
{
   *(int *)variable = 1;
}

static void share_a_local(void)
{
   int local;
   SFGRIND_SPAWN_CALL(set, &local);
   local = 2; // RACE
}

// races-in: set share_a_local
void frame_dies_before_the_sync_race(void)
{
   share_a_local();
   SFGRIND_SYNC();
}

// races-in: set
void range_is_forgotten_before_the_sync_race(void)
{
   SFGRIND_SPAWN_CALL(set, &shared);
   shared = 2; // RACE
   SFGRIND_FORGET(&shared, sizeof shared);
   SFGRIND_SYNC();
}

void range_is_reused_after_it_is_forgotten_clean(void)
{
   SFGRIND_SPAWN_CALL(set, &shared);
   SFGRIND_FORGET(&shared, sizeof shared);
   shared = 2;
   SFGRIND_SYNC();
}

// races-in: set
void end_of_a_large_block_is_freed_race(void)
{
   enum { COUNT = 1 << 21 };
   int *block = malloc(COUNT * sizeof *block);
   SFGRIND_SPAWN_CALL(set, &block[COUNT - 1]);
   free(block); // RACE
   SFGRIND_SYNC();
}

static void use_scratch(void *unused)
{
   (void)unused;
   int *scratch = malloc(1 << 20);
   set(scratch);
   set(&per_thread);
   free(scratch);
}

void blocks_frames_and_tls_are_reused_clean(void)
{
   for (int i = 0; i < 20; i++)
      SFGRIND_SPAWN_CALL(use_scratch, NULL);
   SFGRIND_SYNC();
}

// races-in: set
void async_is_never_joined_race(void)
{
   SFGRIND_ASYNC_CALL(set, &shared);
   shared = 2; // RACE
}

static SfTask future;

static void start_pure_future(void)
{
   future = SFGRIND_CREATE_PURE();
   SFGRIND_GRANT(future, &shared, sizeof shared);
   sfgrind_run_task_(future, set, &shared);
}

static void get_then_write(void *variable)
{
   SFGRIND_GET(future);
   *(int *)variable = 2;
}

void child_gets_a_pure_future_clean(void)
{
   start_pure_future();
   SFGRIND_SPAWN_CALL(get_then_write, &shared);
   SFGRIND_SYNC();
   shared = 3;
}

static void write_then_get(void *unused)
{
   (void)unused;
   shared = 2; // RACE
   SFGRIND_SPAWN_CALL(get_then_write, &other);
}

// races-in: set
void grandchild_gets_a_pure_future_too_late_race(void)
{
   start_pure_future();
   SFGRIND_SPAWN_CALL(write_then_get, NULL);
   SFGRIND_SYNC();
}

static void operate(void *operation)
{
   SFGRIND_OP_BEGIN(&shared, operation != NULL);
   shared++;
   SFGRIND_OP_END();
}

void operations_commute_clean(void)
{
   SFGRIND_SPAWN_CALL(operate, NULL);
   SFGRIND_SPAWN_CALL(operate, &other);
   SFGRIND_SYNC();
}

void operations_are_forbidden_noncommuting(void)
{
   SFGRIND_NO_COMMUTE(&shared, 0, 1);
   operations_commute_clean();
}
