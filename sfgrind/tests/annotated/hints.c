/* One race for each kind of missing join. With an argument, the program does as each hint says.
   SPDX-License-Identifier: GPL-2.0-or-later */
#include "sfgrind.h"

static int follow_hints;
static int spawned, future, async, grandchild, cousin, deferred;

static void store(void *variable)
{
   *(int *)variable = 1;
}

static void leave_an_async(void *variable)
{
   SFGRIND_ASYNC_CALL(store, variable);
}

static void spawn_a_store(void *variable)
{
   SFGRIND_SPAWN_CALL(store, variable);
}

static void miss_a_sync(void)
{
   SFGRIND_SPAWN_CALL(store, &spawned);
   if (follow_hints)
      SFGRIND_SYNC();
   spawned = 2;
}

static void miss_a_get(void)
{
   SfTask task = SFGRIND_CREATE_CALL(store, &future);
   SFGRIND_SYNC();
   if (follow_hints)
      SFGRIND_GET(task);
   future = 2;
}

static void miss_a_finish(void)
{
   SfFinish finish = SFGRIND_FINISH_BEGIN();
   SFGRIND_SPAWN_CALL(leave_an_async, &async);
   SFGRIND_SYNC();
   if (follow_hints)
      SFGRIND_FINISH_END(finish);
   async = 2;
   if (!follow_hints)
      SFGRIND_FINISH_END(finish);
}

static void miss_a_sync_outside_a_finish(void)
{
   SFGRIND_SPAWN_CALL(spawn_a_store, &grandchild);
   if (follow_hints)
      SFGRIND_SYNC();
   SfFinish finish = SFGRIND_FINISH_BEGIN();
   SFGRIND_SYNC();
   grandchild = 2;
   SFGRIND_FINISH_END(finish);
}

static void store_again(void *variable)
{
   *(int *)variable = 3;
}

static void miss_a_sync_between_siblings(void)
{
   SFGRIND_SPAWN_CALL(spawn_a_store, &cousin);
   if (follow_hints)
      SFGRIND_SYNC();
   SFGRIND_SPAWN_CALL(store_again, &cousin);
}

static void write_after_the_declaration(void)
{
   if (follow_hints)
      deferred = 2;
   SfTask task = SFGRIND_SPAWN();
   if (!follow_hints)
      deferred = 2;
   SFGRIND_TASK_BEGIN(task);
   store(&deferred);
   SFGRIND_TASK_END(task);
}

int main(int argc, char **argv)
{
   (void)argv;
   follow_hints = argc > 1;
   miss_a_sync();
   miss_a_get();
   miss_a_finish();
   miss_a_sync_outside_a_finish();
   miss_a_sync_between_siblings();
   write_after_the_declaration();
   SFGRIND_SYNC();
   return 0;
}
