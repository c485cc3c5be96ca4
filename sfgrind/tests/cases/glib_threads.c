/* GLib's threads, locks, queues and one-time set-up.
   SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0
#include "two_sides.h"
#include <glib.h>

static volatile int shared, other, counter[4];
static GMutex mutex;
static GRecMutex recursive;
static GRWLock rwlock;
static GCond condition;
static GAsyncQueue *queue;

static void on_gthreads(Side *first, Side *second)
{
   GThread *one = g_thread_new("first", start_side, (void *)first);
   linger();
   g_thread_join(g_thread_new("second", start_side, (void *)second));
   g_thread_join(one);
}

static void store_under_each_lock(void)
{
   static int bits;
   while (!g_mutex_trylock(&mutex))
      linger();
   counter[0] = 1;
   g_mutex_unlock(&mutex);
   g_rec_mutex_lock(&recursive);
   g_rec_mutex_lock(&recursive);
   g_rec_mutex_unlock(&recursive);
   counter[1] = 1;
   g_rec_mutex_unlock(&recursive);
   g_rw_lock_writer_lock(&rwlock);
   counter[2] = 1;
   g_rw_lock_writer_unlock(&rwlock);
   g_rw_lock_reader_lock(&rwlock);
   printf("%d\n", counter[2]);
   g_rw_lock_reader_unlock(&rwlock);
   g_bit_lock(&bits, 0);
   counter[3] = 1;
   g_bit_unlock(&bits, 0);
}

void every_kind_of_lock_clean(void)
{
   on_gthreads(store_under_each_lock, store_under_each_lock);
}

static void store_beside_locks(void)
{
   g_rw_lock_reader_lock(&rwlock);
   shared = 1; // RACE
   g_rw_lock_reader_unlock(&rwlock);
   g_mutex_lock(&mutex);
   g_mutex_unlock(&mutex);
   other = 1; // RACE
   g_mutex_lock(&mutex);
   g_mutex_unlock(&mutex);
}

void read_lock_and_unrelated_mutex_race(void)
{
   on_gthreads(store_beside_locks, store_beside_locks);
}

static gboolean ready;

static void produce(void)
{
   shared = 1;
   g_mutex_lock(&mutex);
   ready = TRUE;
   g_cond_signal(&condition);
   g_mutex_unlock(&mutex);
   g_async_queue_push(queue, g_strdup("message"));
}

static void consume(void)
{
   g_mutex_lock(&mutex);
   while (!ready)
      g_cond_wait(&condition, &mutex);
   ready = FALSE;
   g_mutex_unlock(&mutex);
   printf("%d\n", shared);
   char *message = g_async_queue_pop(queue);
   puts(message);
   g_free(message);
}

void condition_and_queue_clean(void)
{
   queue = g_async_queue_new();
   on_gthreads(produce, consume);
   on_gthreads(consume, produce);
   g_async_queue_unref(queue);
}

static void write_after_push(void)
{
   g_async_queue_push(queue, &queue);
   shared = 1; // RACE
}

static void read_after_pop(void)
{
   g_async_queue_pop(queue);
   other = shared; // RACE
}

void write_after_the_push_race(void)
{
   queue = g_async_queue_new();
   on_gthreads(write_after_push, read_after_pop);
}

static gpointer make_text(gpointer unused)
{
   (void)unused;
   return g_strdup("once");
}

static void use_set_up_and_containers(void)
{
   static GOnce once = G_ONCE_INIT;
   static gsize initialised;
   static GPrivate mine = G_PRIVATE_INIT(g_free);
   const char *text = g_once(&once, make_text, NULL);
   if (g_once_init_enter(&initialised)) {
      shared = 5;
      g_once_init_leave(&initialised, 1);
   }
   if (!g_private_get(&mine))
      g_private_set(&mine, g_strdup_printf("%s %d", text, shared));
   GHashTable *table = g_hash_table_new(g_str_hash, g_str_equal);
   g_hash_table_add(table, (gpointer)g_intern_string(g_private_get(&mine)));
   GList *keys = g_hash_table_get_keys(table);
   GString *line = g_string_new(keys->data);
   puts(line->str);
   g_string_free(line, TRUE);
   g_list_free(keys);
   g_hash_table_unref(table);
}

void set_up_and_private_containers_clean(void)
{
   in_tasks(use_set_up_and_containers, use_set_up_and_containers);
   on_gthreads(use_set_up_and_containers, use_set_up_and_containers);
}

void set_up_on_threads_clean(void)
{
   on_gthreads(use_set_up_and_containers, use_set_up_and_containers);
}

static void write_beside_containers(void)
{
   use_set_up_and_containers();
   other = 1; // RACE
   use_set_up_and_containers();
}

void library_state_orders_nothing_race(void)
{
   on_gthreads(write_beside_containers, write_beside_containers);
}

static GHashTable *table;

static void insert(void)
{
   g_hash_table_add(table, &table); // RACE
}

void shared_table_race(void)
{
   table = g_hash_table_new(NULL, NULL);
   on_gthreads(insert, insert);
}

static void square_and_answer(gpointer item, gpointer answers)
{
   int *number = item;
   *number *= *number;
   g_async_queue_push(answers, number);
}

void pool_answers_through_a_queue_clean(void)
{
   GAsyncQueue *answers = g_async_queue_new();
   GThreadPool *pool = g_thread_pool_new(square_and_answer, answers, 3, TRUE, NULL);
   int numbers[20], sum = 0;
   for (int i = 0; i < 20; i++) {
      numbers[i] = i;
      g_thread_pool_push(pool, &numbers[i], NULL);
   }
   for (int i = 0; i < 20; i++)
      sum += *(int *)g_async_queue_pop(answers);
   g_thread_pool_free(pool, FALSE, TRUE);
   printf("%d\n", sum);
}

static void wait_and_overwrite(void)
{
   g_mutex_lock(&mutex);
   while (!shared)
      g_cond_wait(&condition, &mutex);
   g_mutex_unlock(&mutex);
   other = 1;
}

static void signal_and_read(void)
{
   g_mutex_lock(&mutex);
   shared = 1;
   g_cond_signal(&condition);
   printf("%d\n", other);
   g_mutex_unlock(&mutex);
}

void waiter_follows_the_whole_section_clean(void)
{
   on_gthreads(wait_and_overwrite, signal_and_read);
}

static void try_mutex(void)
{
   g_mutex_lock(&mutex), g_mutex_unlock(&mutex); // RACE
}

static void clear_mutex(void)
{
   g_mutex_clear(&mutex); // RACE
}

void mutex_cleared_in_use_race(void)
{
   on_gthreads(try_mutex, clear_mutex);
}
