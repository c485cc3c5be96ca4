/* Atomic instructions, and the plain moves that stand in for atomic loads and stores.
   SPDX-License-Identifier: GPL-2.0-or-later */
// flags: -mcx16
#include "two_sides.h"
#include <sched.h>
#include <stdatomic.h>

static volatile int shared;
static atomic_int count, flag;
static atomic_flag taken = ATOMIC_FLAG_INIT;
static int *payload;

static void release_reference(void)
{
   printf("%d\n", *payload);
   if (atomic_fetch_sub_explicit(&count, 1, memory_order_acq_rel) == 1)
      free(payload);
}

static void count_in_every_way(void)
{
   static _Atomic long sum;
   static _Atomic double real;
   static unsigned __int128 wide;
   sum += 3;
   sum |= 64;
   for (double old = real; !atomic_compare_exchange_weak(&real, &old, old + 0.5);) {
   }
   __sync_bool_compare_and_swap(&wide, 0, 1);
   REQUIRE(sum > 0);
}

void counters_and_reference_counts_clean(void)
{
   payload = calloc(1, sizeof *payload);
   count = 2;
   on_threads(release_reference, release_reference);
   on_threads(count_in_every_way, count_in_every_way);
}

static void increment_under_flag(void)
{
   while (atomic_flag_test_and_set_explicit(&taken, memory_order_acquire))
      sched_yield();
   shared++;
   atomic_flag_clear_explicit(&taken, memory_order_release);
}

static void increment_under_swap(void)
{
   static volatile int word;
   while (!__sync_bool_compare_and_swap(&word, 0, 1))
      sched_yield();
   shared++;
   word = 0;
}

static void increment_with_ticket(void)
{
   static atomic_int next, served;
   int ticket = atomic_fetch_add_explicit(&next, 1, memory_order_relaxed);
   while (atomic_load_explicit(&served, memory_order_acquire) != ticket)
      sched_yield();
   shared++;
   atomic_store_explicit(&served, ticket + 1, memory_order_release);
}

void spin_locks_clean(void)
{
   on_threads(increment_under_flag, increment_under_flag);
   on_threads(increment_under_swap, increment_under_swap);
   on_threads(increment_with_ticket, increment_with_ticket);
   printf("%d\n", shared);
}

static void publish_by_release(void)
{
   shared++;
   atomic_store_explicit(&flag, 1, memory_order_release);
}

static void await_by_acquire(void)
{
   while (!atomic_load_explicit(&flag, memory_order_acquire))
      sched_yield();
   printf("%d\n", shared);
}

void release_and_acquire_clean(void)
{
   on_threads(publish_by_release, await_by_acquire);
   flag = 0;
   on_threads(await_by_acquire, publish_by_release);
}

static void publish_by_assignment(void)
{
   shared++;
   flag = 1;
}

static void await_by_plain_use(void)
{
   while (!flag)
      usleep(100);
   printf("%d\n", shared);
}

void atomic_type_without_calls_clean(void)
{
   on_threads(await_by_plain_use, publish_by_assignment);
   flag = 0;
   on_threads(publish_by_assignment, await_by_plain_use);
}

typedef struct Node {
   struct Node *next;
   int value;
} Node;

static _Atomic(Node *) top;

static void push_nodes(void)
{
   for (int i = 1; i <= 10; i++) {
      Node *node = malloc(sizeof *node);
      *node = (Node){top, i};
      while (!atomic_compare_exchange_weak(&top, &node->next, node)) {
      }
   }
}

static void drain_nodes(void)
{
   int sum = 0;
   while (sum < 55)
      for (Node *node = atomic_exchange(&top, NULL), *next; node; node = next) {
         next = node->next;
         sum += node->value;
         free(node);
      }
}

void lock_free_stack_clean(void)
{
   on_threads(push_nodes, drain_nodes);
}

static void write_after_release(void)
{
   atomic_store_explicit(&flag, 1, memory_order_release);
   shared = 1; // RACE
}

static void read_after_acquire(void)
{
   while (!atomic_load_explicit(&flag, memory_order_acquire))
      sched_yield();
   printf("%d\n", shared); // RACE
}

void write_after_the_release_race(void)
{
   on_threads(write_after_release, read_after_acquire);
}

static void add_atomically(void)
{
   __sync_fetch_and_add(&shared, 1); // RACE
}

static void store_plainly(void)
{
   shared = 5; // RACE
}

void store_after_arithmetic_race(void)
{
   on_threads(add_atomically, store_plainly);
}

// races-in: add_atomically store_plainly
void arithmetic_after_store_race(void)
{
   on_threads(store_plainly, add_atomically);
}

static void write_between_counts(void)
{
   atomic_fetch_add_explicit(&count, 1, memory_order_relaxed);
   shared = 1; // RACE
   atomic_fetch_add_explicit(&count, 1, memory_order_relaxed);
}

void statistics_counter_hides_no_race(void)
{
   on_threads(write_between_counts, write_between_counts);
}
