/* Programs that every engine for annotated programs takes.
 * SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0
#include <pthread.h>
#include <sfgrind.h>

static int shared, counter;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static void set(void *variable)
{
   *(int *)variable = 1;
}

void write_between_declaration_and_begin_race(void)
{
   SfTask task = SFGRIND_SPAWN();
   shared = 2; // RACE
   SFGRIND_TASK_BEGIN(task);
   shared = 3; // RACE
   SFGRIND_TASK_END(task);
   SFGRIND_SYNC();
}

static void count(void *unused)
{
   (void)unused;
   pthread_mutex_lock(&mutex);
   shared++;
   pthread_mutex_unlock(&mutex);
   __atomic_fetch_add(&counter, 1, __ATOMIC_RELAXED);
}

static void count_in_parallel(void)
{
   for (int i = 0; i < 100; i++)
      SFGRIND_SPAWN_CALL(count, NULL);
   SFGRIND_SYNC();
}

void counters_need_no_order_clean(void)
{
   count_in_parallel();
}

// races-in: set
void after_all_counters_are_joined_race(void)
{
   count_in_parallel();
   SFGRIND_SPAWN_CALL(set, &shared);
   shared = 2; // RACE
   SFGRIND_SYNC();
}

static void signal_shared(void *unused)
{
   (void)unused;
   SFGRIND_SIGNAL(&shared);
}

void wait_that_adds_no_order_clean(void)
{
   SFGRIND_SPAWN_CALL(signal_shared, NULL);
   SFGRIND_SYNC();
   SFGRIND_WAIT(&shared);
}

static void descend(void *cell)
{
   int *depth = cell, below = *depth - 1;
   if (below) {
      SFGRIND_SPAWN_CALL(descend, &below);
      SFGRIND_SYNC();
   }
   *depth = below + shared;
}

void deep_and_wide_clean(void)
{
   enum { DEPTH = 10000, WIDTH = 50000 };
   static int cells[WIDTH];
   for (int i = 0; i < WIDTH; i++)
      SFGRIND_SPAWN_CALL(set, &cells[i]);
   SFGRIND_SPAWN_CALL(descend, &(int){DEPTH});
   SFGRIND_SYNC();
}

void sync_before_the_task_has_run_misuse(void)
{
   SfTask task = SFGRIND_SPAWN();
   SFGRIND_SYNC();
   SFGRIND_TASK_BEGIN(task);
   SFGRIND_TASK_END(task);
}
