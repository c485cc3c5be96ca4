/* What locks cover, and when they also order.
   SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier)
#include "two_sides.h"

static volatile int shared, other, counter[5];
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER, second = PTHREAD_MUTEX_INITIALIZER;
static pthread_mutex_t recursive = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static pthread_spinlock_t spin;

/* Stores alone, so that only exclusion can keep them from racing. */
static void store_under_each_lock(void)
{
   struct timespec far = {time(NULL) + 100, 0};
   while (pthread_mutex_trylock(&mutex))
      linger();
   counter[0] = 1;
   pthread_mutex_unlock(&mutex);
   pthread_mutex_timedlock(&mutex, &far);
   counter[1] = 1;
   pthread_mutex_unlock(&mutex);
   pthread_mutex_lock(&recursive);
   pthread_mutex_lock(&recursive);
   pthread_mutex_unlock(&recursive);
   counter[2] = 1;
   pthread_mutex_unlock(&recursive);
   pthread_spin_lock(&spin);
   counter[3] = 1;
   pthread_spin_unlock(&spin);
   pthread_rwlock_wrlock(&rwlock);
   counter[4] = 1;
   pthread_rwlock_unlock(&rwlock);
   pthread_rwlock_rdlock(&rwlock);
   printf("%d\n", counter[4]);
   pthread_rwlock_unlock(&rwlock);
}

void every_kind_of_lock_clean(void)
{
   pthread_spin_init(&spin, PTHREAD_PROCESS_PRIVATE);
   on_threads(store_under_each_lock, store_under_each_lock);
   in_tasks(store_under_each_lock, store_under_each_lock);
}

static void store_under_mutex(void)
{
   pthread_mutex_lock(&mutex);
   shared = 1; // RACE
   pthread_mutex_unlock(&mutex);
}

static void store_under_second(void)
{
   pthread_mutex_lock(&second);
   shared = 2; // RACE
   pthread_mutex_unlock(&second);
}

void different_locks_race(void)
{
   on_threads(store_under_mutex, store_under_second);
}

static void store_under_read_lock(void)
{
   pthread_rwlock_rdlock(&rwlock);
   shared = 1; // RACE
   pthread_rwlock_unlock(&rwlock);
}

void read_lock_covers_no_write_race(void)
{
   on_threads(store_under_read_lock, store_under_read_lock);
}

static void store_without_the_lock(void)
{
   REQUIRE(pthread_mutex_trylock(&mutex));
   shared = 1; // RACE
}

void failed_trylock_race(void)
{
   pthread_mutex_lock(&mutex);
   pthread_t thread = start_thread(store_without_the_lock);
   shared = 2; // RACE
   pthread_join(thread, NULL);
   pthread_mutex_unlock(&mutex);
}

static void store_then_lock(void)
{
   other = 1; // RACE
   store_under_mutex();
}

static void lock_then_load(void)
{
   store_under_mutex();
   printf("%d\n", other); // RACE
}

void sections_that_only_write_order_nothing_race(void)
{
   on_threads(store_then_lock, lock_then_load);
}

static void publish(void)
{
   other = 1; // RACE
   store_under_mutex();
}

static void poll_then_load(void)
{
   for (int seen = 0; !seen; linger()) {
      pthread_mutex_lock(&mutex);
      seen = shared;
      pthread_mutex_unlock(&mutex);
   }
   printf("%d\n", other); // RACE
}

// vgopts: --lock-order=none
void flag_without_lock_order_race(void)
{
   on_threads(publish, poll_then_load);
}

void flag_under_a_lock_orders_clean(void)
{
   on_threads(publish, poll_then_load);
   shared = 0;
   on_threads(poll_then_load, publish);
}

static void pass_gate_then_load(void)
{
   pthread_mutex_lock(&mutex);
   pthread_mutex_unlock(&mutex);
   printf("%d\n", other);
}

void lock_held_across_create_orders_clean(void)
{
   pthread_mutex_lock(&mutex);
   pthread_t thread = start_thread(pass_gate_then_load);
   other = 1;
   pthread_mutex_unlock(&mutex);
   pthread_join(thread, NULL);
}

static pthread_barrier_t barrier;

static void hold_across_barrier(void)
{
   pthread_mutex_lock(&mutex);
   pthread_barrier_wait(&barrier);
   other = 1;
   pthread_mutex_unlock(&mutex);
}

static void lock_after_barrier(void)
{
   pthread_barrier_wait(&barrier);
   pass_gate_then_load();
}

void lock_held_across_barrier_orders_clean(void)
{
   pthread_barrier_init(&barrier, NULL, 2);
   on_threads(hold_across_barrier, lock_after_barrier);
}

/* Whichever section comes first, the object is not used after it is freed. */
static int *volatile object;

static void use_if_present(void)
{
   pthread_mutex_lock(&mutex);
   if (object)
      counter[0] = *object;
   pthread_mutex_unlock(&mutex);
   pthread_mutex_lock(&mutex);
   counter[1] = object != NULL;
   pthread_mutex_unlock(&mutex);
}

static void unlink_then_free(void)
{
   pthread_mutex_lock(&mutex);
   int *mine = object;
   object = NULL;
   pthread_mutex_unlock(&mutex);
   free(mine);
}

void object_taken_out_under_a_lock_clean(void)
{
   object = calloc(1, sizeof *object);
   on_threads(use_if_present, unlink_then_free);
}

static void store_then_use(void)
{
   other = 1; // RACE
   use_if_present();
}

static void unlink_then_load(void)
{
   unlink_then_free();
   printf("%d\n", other); // RACE
}

void taking_an_object_out_orders_nothing_else_race(void)
{
   object = calloc(1, sizeof *object);
   on_threads(store_then_use, unlink_then_load);
}

static volatile int is_verbose;

static void update_object_under_mutex(void)
{
   pthread_mutex_lock(&mutex);
   if (!is_verbose && object)
      *object += 5;
   pthread_mutex_unlock(&mutex);
}

static void set_flag_unlink_then_update(void)
{
   int *mine = object;
   pthread_mutex_lock(&mutex);
   is_verbose = 1;
   object = NULL;
   pthread_mutex_unlock(&mutex);
   *mine += 1;
}

void object_updated_after_a_flag_and_its_unlinking_clean(void)
{
   object = calloc(1, sizeof *object);
   on_threads(update_object_under_mutex, set_flag_unlink_then_update);
}

static void set_flag_then_update(void)
{
   pthread_mutex_lock(&mutex);
   is_verbose = 1;
   pthread_mutex_unlock(&mutex);
   *object += 1;
}

void object_updated_after_only_a_flag_possible(void)
{
   object = calloc(1, sizeof *object);
   on_threads(update_object_under_mutex, set_flag_then_update);
}

static void increment_under_mutex(void)
{
   pthread_mutex_lock(&mutex);
   shared++; // RACE
   pthread_mutex_unlock(&mutex);
}

static void store_after_another_section(void)
{
   pthread_mutex_lock(&mutex);
   other = 1;
   pthread_mutex_unlock(&mutex);
   shared = 5; // RACE
}

void access_just_outside_a_section_race(void)
{
   on_threads(increment_under_mutex, store_after_another_section);
}

typedef struct {
   pthread_mutex_t mutex;
   int references, payload;
} Counted;

static Counted *counted;

static void use_and_release(void)
{
   printf("%d\n", counted->payload);
   pthread_mutex_lock(&counted->mutex);
   int left = --counted->references;
   pthread_mutex_unlock(&counted->mutex);
   if (!left) {
      pthread_mutex_destroy(&counted->mutex);
      free(counted);
   }
}

void count_under_its_own_lock_clean(void)
{
   counted = malloc(sizeof *counted);
   *counted = (Counted){PTHREAD_MUTEX_INITIALIZER, 2, 7};
   on_threads(use_and_release, use_and_release);
}

static void store_under_a_new_lock(void)
{
   pthread_mutex_t mine = PTHREAD_MUTEX_INITIALIZER;
   pthread_mutex_lock(&mine);
   shared = 1; // RACE
   pthread_mutex_unlock(&mine);
}

void new_lock_at_an_old_address_race(void)
{
   in_tasks(store_under_a_new_lock, store_under_a_new_lock);
}

static void store_under_home_made_lock(void)
{
   SFGRIND_LOCK_ACQUIRED(&second);
   shared = 1;
   SFGRIND_LOCK_RELEASED(&second);
}

void annotated_lock_clean(void)
{
   in_tasks(store_under_home_made_lock, store_under_home_made_lock);
}

static void isolated_publish(void)
{
   other = 1; // RACE
   SFGRIND_ISOLATED_BEGIN();
   shared = 1;
   SFGRIND_ISOLATED_END();
}

static void isolated_poll(void)
{
   SFGRIND_ISOLATED_BEGIN();
   int seen = shared;
   SFGRIND_ISOLATED_END();
   printf("%d %d\n", seen, other); // RACE
}

void isolated_never_orders_race(void)
{
   in_tasks(isolated_publish, isolated_poll);
}

static volatile long before_or_after;
static unsigned short short_sum;
static double real_sum;

/* In assembly, to leave each sum in a register that is never read again. */
static void add_and_keep_the_sums(void)
{
   static pthread_mutex_t sums = PTHREAD_MUTEX_INITIALIZER;
   pthread_mutex_lock(&sums);
   __asm__ volatile("movzwl %0, %%ebx; lea 3(%%rbx), %%ebx; mov %%bx, %0;"
                    "movsd %1, %%xmm5; addsd %%xmm6, %%xmm5; movsd %%xmm5, %1"
                    : "+m"(short_sum), "+m"(real_sum)
                    :
                    : "rbx", "xmm5");
   pthread_mutex_unlock(&sums);
}

static void write_then_add(void)
{
   before_or_after = 1; // RACE
   add_and_keep_the_sums();
}

static void add_then_write(void)
{
   add_and_keep_the_sums();
   before_or_after = 2; // RACE
}

void sums_left_in_registers_teach_nothing_race(void)
{
   on_threads(write_then_add, add_then_write);
}

static void set_a_bit_and_scale(void)
{
   static pthread_mutex_t totals = PTHREAD_MUTEX_INITIALIZER;
   static volatile unsigned bits;
   static volatile float product;
   pthread_mutex_lock(&totals);
   bits |= 4;
   product *= 3;
   pthread_mutex_unlock(&totals);
}

static void write_then_update(void)
{
   before_or_after = 1; // RACE
   set_a_bit_and_scale();
}

static void update_then_write(void)
{
   set_a_bit_and_scale();
   before_or_after = 2; // RACE
}

void updates_that_test_nothing_teach_nothing_race(void)
{
   on_threads(write_then_update, update_then_write);
}
