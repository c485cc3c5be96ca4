/* POSIX and C11 threads: their life, and everything they wait on but locks.
   SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier)
#include "two_sides.h"
#include <errno.h>
#include <semaphore.h>
#include <string.h>
#include <threads.h>

static volatile int shared, other;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
static sem_t semaphore;

static void increment(void)
{
   shared++; // RACE
}

void join_of_another_thread_race(void)
{
   pthread_t writer = start_thread(increment);
   pthread_join(start_thread(linger), NULL);
   other = shared; // RACE
   pthread_join(writer, NULL);
}

static void leave_early(void)
{
   shared++;
   pthread_exit(NULL);
}

static void start_and_join_a_thread(void)
{
   pthread_join(start_thread(increment), NULL);
}

static pthread_t sibling;

static void join_sibling(void)
{
   pthread_join(sibling, NULL);
   shared++;
}

void every_kind_of_join_clean(void)
{
   pthread_join(start_thread(leave_early), NULL);
   pthread_join(start_thread(start_and_join_a_thread), NULL);
   for (pthread_t thread = start_thread(increment); pthread_tryjoin_np(thread, NULL);)
      linger();
   struct timespec far = {time(NULL) + 100, 0};
   pthread_timedjoin_np(start_thread(increment), NULL, &far);
   sibling = start_thread(increment);
   pthread_join(start_thread(join_sibling), NULL);
   printf("%d\n", shared);
}

static void write_then_sleep(void)
{
   shared = 1; // RACE
   sem_wait(&semaphore);
}

void failed_join_race(void)
{
   sem_init(&semaphore, 0, 0);
   pthread_t thread = start_thread(write_then_sleep);
   linger();
   REQUIRE(pthread_tryjoin_np(thread, NULL) == EBUSY);
   shared = 2; // RACE
   sem_post(&semaphore);
   pthread_join(thread, NULL);
}

static void write_detached(void)
{
   shared = 1; // RACE
}

void detached_thread_that_ended_race(void)
{
   pthread_detach(start_thread(write_detached));
   linger();
   other = shared; // RACE
}

static __thread volatile int per_thread[100];

static void use_stack_and_tls(void)
{
   volatile char frame[3000];
   for (int i = 0; i < 3000; i++)
      frame[i] = (char)per_thread[i % 100]++;
   errno = frame[0];
   sem_post(&semaphore);
}

static void start_detached_threads(void)
{
   for (int i = 0; i < 4; i++) {
      pthread_detach(start_thread(use_stack_and_tls));
      linger();
   }
}

void recycled_stacks_and_tls_clean(void)
{
   sem_init(&semaphore, 0, 0);
   on_threads(start_detached_threads, start_detached_threads);
   for (int i = 0; i < 8; i++)
      sem_wait(&semaphore);
}

static volatile int *volatile lent;

static void write_to_lent(void)
{
   *lent = 1; // RACE
}

void tls_of_another_thread_race(void)
{
   lent = &per_thread[3];
   pthread_t thread = start_thread(write_to_lent);
   per_thread[3] = 2; // RACE
   pthread_join(thread, NULL);
}

static void count_and_unlock(void *locked)
{
   other++;
   pthread_mutex_unlock(locked);
}

static void wait_for_ever(void)
{
   shared++;
   pthread_mutex_lock(&mutex);
   pthread_cleanup_push(count_and_unlock, &mutex);
   while (shared)
      pthread_cond_wait(&condition, &mutex);
   pthread_cleanup_pop(1);
}

void cancel_in_a_wait_clean(void)
{
   pthread_t thread = start_thread(wait_for_ever);
   linger();
   pthread_cancel(thread);
   pthread_mutex_lock(&mutex);
   other++;
   pthread_mutex_unlock(&mutex);
   pthread_join(thread, NULL);
   printf("%d %d\n", shared, other);
}

static int ready;

static void produce(void)
{
   shared = 42;
   pthread_mutex_lock(&mutex);
   ready = 1;
   pthread_mutex_unlock(&mutex);
   pthread_cond_broadcast(&condition);
}

static void consume(void)
{
   struct timespec far = {time(NULL) + 100, 0};
   pthread_mutex_lock(&mutex);
   while (!ready)
      pthread_cond_timedwait(&condition, &mutex, &far);
   ready = 0;
   pthread_mutex_unlock(&mutex);
   printf("%d\n", shared);
}

void condition_with_and_without_a_wait_clean(void)
{
   on_threads(consume, produce);
   on_threads(produce, consume);
}

static void write_after_signal(void)
{
   produce();
   other = 1; // RACE
}

static void read_after_wait(void)
{
   consume();
   printf("%d\n", other); // RACE
}

void write_after_the_signal_race(void)
{
   on_threads(read_after_wait, write_after_signal);
}

static pthread_barrier_t barrier;
static volatile int cell[2];

static void swap_cells(int mine)
{
   for (int round = 0; round < 20; round++) {
      int theirs = cell[!mine];
      pthread_barrier_wait(&barrier);
      cell[mine] = theirs + 1;
      pthread_barrier_wait(&barrier);
   }
}

static void swap_first_cell(void)
{
   swap_cells(0);
}

void barrier_rounds_clean(void)
{
   pthread_barrier_init(&barrier, NULL, 2);
   pthread_t thread = start_thread(swap_first_cell);
   swap_cells(1);
   pthread_join(thread, NULL);
   pthread_barrier_destroy(&barrier);
   printf("%d\n", cell[0]);
}

static void write_between_barriers(void)
{
   pthread_barrier_wait(&barrier);
   shared = 1; // RACE
   pthread_barrier_wait(&barrier);
}

void same_side_of_a_barrier_race(void)
{
   pthread_barrier_init(&barrier, NULL, 2);
   on_threads(write_between_barriers, write_between_barriers);
}

static void post_between_writes(void)
{
   shared = 1;
   sem_post(&semaphore);
   other = 1; // RACE
}

static void wait_then_read(void)
{
   sem_wait(&semaphore);
   REQUIRE(shared == 1 && !SFGRIND_COUNT_RACES());
   printf("%d\n", other); // RACE
}

void write_after_the_post_race(void)
{
   sem_init(&semaphore, 0, 0);
   on_threads(post_between_writes, wait_then_read);
}

static void increment_under_semaphore(void)
{
   while (sem_trywait(&semaphore))
      linger();
   shared++;
   sem_post(&semaphore);
}

void semaphore_as_a_lock_clean(void)
{
   sem_init(&semaphore, 0, 1);
   on_threads(increment_under_semaphore, increment_under_semaphore);
   printf("%d\n", shared);
}

static pthread_key_t key;
static pthread_once_t once = PTHREAD_ONCE_INIT;

static void set_up(void)
{
   pthread_key_create(&key, free);
   shared = 7;
}

static void use_key(void)
{
   pthread_once(&once, set_up);
   int *mine = malloc(sizeof *mine);
   pthread_setspecific(key, mine);
   *(int *)pthread_getspecific(key) = shared;
   printf("%d\n", *mine);
}

void once_and_keys_clean(void)
{
   on_threads(use_key, use_key);
}

static void write_after_once(void)
{
   pthread_once(&once, set_up);
   other = 1; // RACE
}

void once_orders_only_the_set_up_race(void)
{
   on_threads(write_after_once, write_after_once);
}

static mtx_t c11_mutex;
static cnd_t c11_condition;
static tss_t c11_key;
static once_flag c11_once = ONCE_FLAG_INIT;

static void set_up_c11(void)
{
   tss_create(&c11_key, free);
   other = 5;
}

static int c11_worker(void *slot)
{
   call_once(&c11_once, set_up_c11);
   tss_set(c11_key, strdup("mine"));
   *(int *)slot = other;
   mtx_lock(&c11_mutex);
   ready++;
   cnd_signal(&c11_condition);
   mtx_unlock(&c11_mutex);
   return 0;
}

static void run_c11_workers(thrd_start_t worker, int awaited)
{
   thrd_t thread[2];
   int slot[2] = {0};
   mtx_init(&c11_mutex, mtx_plain);
   cnd_init(&c11_condition);
   for (int i = 0; i < 2; i++)
      thrd_create(&thread[i], worker, &slot[i]);
   mtx_lock(&c11_mutex);
   while (ready < awaited)
      cnd_wait(&c11_condition, &c11_mutex);
   mtx_unlock(&c11_mutex);
   printf("%d\n", slot[0] + slot[1]);
   for (int i = 0; i < 2; i++)
      thrd_join(thread[i], NULL);
   other = 0;
}

void c11_threads_clean(void)
{
   run_c11_workers(c11_worker, 2);
}

static int c11_unlocked_worker(void *slot)
{
   (void)slot;
   return shared++; // RACE
}

void c11_threads_race(void)
{
   run_c11_workers(c11_unlocked_worker, 0);
}

static void sync_two_tasks(void)
{
   in_tasks(linger, increment);
}

static void lock_and_increment(void)
{
   pthread_mutex_lock(&mutex);
   other++;
   pthread_mutex_unlock(&mutex);
}

static void join_a_thread_and_lock(void)
{
   pthread_join(start_thread(sync_two_tasks), NULL);
   lock_and_increment();
}

void threads_in_tasks_in_threads_clean(void)
{
   in_tasks(join_a_thread_and_lock, lock_and_increment);
   printf("%d %d\n", shared, other);
}

static void write_in_thread(void)
{
   shared = 1; // RACE
}

static void leave_a_thread_running(void)
{
   sibling = start_thread(write_in_thread);
}

void sync_joins_no_thread_race(void)
{
   in_tasks(leave_a_thread_running, linger);
   shared = 2; // RACE
   pthread_join(sibling, NULL);
}

static void reallocate_to_nothing(void)
{
   static volatile size_t nothing;
   printf("%d\n", realloc(malloc(8), nothing) == NULL);
}

void realloc_to_zero_bytes_frees_clean(void)
{
   on_threads(reallocate_to_nothing, reallocate_to_nothing);
}
