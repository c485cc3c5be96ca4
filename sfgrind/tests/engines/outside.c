/* Programs outside some engine's class. Each ends in a race, which must then go unreported.
 *
 * usage: outside NAME
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <pthread.h>
#include <sfgrind.h>
#include <string.h>

static int shared, message, ready;
static SfTask future;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static void set(void *variable)
{
   *(int *)variable = 1;
}

static void second_get(void)
{
   future = SFGRIND_CREATE_CALL(set, &message);
   SFGRIND_GET(future);
   SFGRIND_GET(future);
}

static void create(void *unused)
{
   (void)unused;
   future = SFGRIND_CREATE_CALL(set, &message);
}

static void racing_get(void)
{
   SFGRIND_BENIGN(&future, sizeof future);
   SFGRIND_SPAWN_CALL(create, NULL);
   SFGRIND_GET(future);
}

static void deferred(void)
{
   SfTask first = SFGRIND_SPAWN();
   SFGRIND_SPAWN_CALL(set, &ready);
   sfgrind_run_task_(first, set, &message);
}

static void async_across_sync(void)
{
   SFGRIND_SPAWN_CALL(set, &ready);
   SFGRIND_ASYNC_CALL(set, &message);
}

static void send(void *unused)
{
   (void)unused;
   message = 1;
   SFGRIND_SIGNAL(&ready);
   pthread_mutex_lock(&mutex);
   ready = 1;
   pthread_mutex_unlock(&mutex);
}

static void signal_and_wait(void)
{
   SFGRIND_SPAWN_CALL(send, NULL);
   SFGRIND_WAIT(&ready);
}

static void flag_under_lock(void)
{
   SFGRIND_SPAWN_CALL(send, NULL);
   pthread_mutex_lock(&mutex);
   int seen = ready;
   pthread_mutex_unlock(&mutex);
   message += seen;
}

static void *run_thread(void *variable)
{
   set(variable);
   return NULL;
}

static void thread(void)
{
   pthread_t other;
   pthread_create(&other, NULL, run_thread, &message);
   pthread_join(other, NULL);
}

static void depend(void)
{
#pragma omp parallel
#pragma omp single
   for (int i = 0; i < 2; i++) {
#pragma omp task depend(inout : message)
      message++;
   }
}

int main(int argc, char **argv)
{
   static const struct {
      const char *name;
      void (*run)(void);
   } programs[] = {{"second_get", second_get}, {"racing_get", racing_get},
                   {"deferred", deferred},     {"async_across_sync", async_across_sync},
                   {"wait", signal_and_wait},  {"flag_under_lock", flag_under_lock},
                   {"thread", thread},         {"depend", depend}};
   for (size_t i = 0; i < sizeof programs / sizeof *programs; i++)
      if (!strcmp(argv[argc - 1], programs[i].name))
         programs[i].run();
   SFGRIND_SPAWN_CALL(set, &shared);
   shared = 2;
   SFGRIND_SYNC();
   return 0;
}
