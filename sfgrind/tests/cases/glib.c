/* GLib programs that know nothing of the tool.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <glib.h>
#include <stdio.h>

static volatile int total;
static GMutex mutex;

static void run_jobs(GFunc job, int threads)
{
   GThreadPool *pool = g_thread_pool_new(job, NULL, threads, FALSE, NULL);
   for (int i = 0; i < 50; i++) {
      int *item = g_new(int, 1);
      *item = i;
      g_thread_pool_push(pool, item, NULL);
   }
   g_thread_pool_free(pool, FALSE, TRUE);
   printf("%d\n", total);
}

static void add_unlocked(gpointer item, gpointer unused)
{
   total += *(int *)item + (unused != NULL); // RACE
   g_free(item);
}
void pool_jobs_race(void)
{
   run_jobs(add_unlocked, 4);
}

void pool_of_one_thread_is_serial_clean(void)
{
   run_jobs(add_unlocked, 1);
}

static void add_locked(gpointer item, gpointer unused)
{
   g_mutex_lock(&mutex);
   add_unlocked(item, unused);
   g_mutex_unlock(&mutex);
}
void pool_jobs_under_gmutex_clean(void)
{
   run_jobs(add_locked, 4);
}

static int compare_items(gconstpointer a, gconstpointer b, gpointer unused)
{
   return *(const int *)a - *(const int *)b + (unused != NULL);
}
void pool_shows_its_own_fields_clean(void)
{
   GThreadPool *pool = g_thread_pool_new(add_locked, &mutex, 2, TRUE, NULL);
   printf("%d %d %d\n", pool->func == add_locked, pool->user_data == &mutex, pool->exclusive);
   g_thread_pool_set_sort_function(pool, compare_items, NULL);
   g_thread_pool_set_max_threads(pool, 3, NULL);
   printf("%d %u %u %d\n", g_thread_pool_get_max_threads(pool), g_thread_pool_get_num_threads(pool),
          g_thread_pool_unprocessed(pool), g_thread_pool_move_to_front(pool, &mutex));
   g_thread_pool_push(pool, g_new0(int, 1), NULL);
   g_thread_pool_free(pool, FALSE, TRUE);
   printf("%d\n", total);
}
