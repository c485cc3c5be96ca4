/* Locks that are known only by what they do, and futex calls that the program makes itself.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "two_sides.h"
#include <errno.h>
#include <linux/futex.h>
#include <sched.h>
#include <stdatomic.h>
#include <sys/syscall.h>

static volatile long guarded, other, shared;
static atomic_int spin_word, futex_word, flag;

static void spin_lock(void)
{
   while (atomic_exchange(&spin_word, 1))
      sched_yield();
}

static void spin_unlock(void)
{
   atomic_store_explicit(&spin_word, 0, memory_order_release);
}

/* 0 is free, 1 held, 2 held and awaited. */
static void futex_lock(void)
{
   int expected = 0;
   if (atomic_compare_exchange_strong(&futex_word, &expected, 1))
      return;
   while (atomic_exchange(&futex_word, 2))
      syscall(SYS_futex, &futex_word, FUTEX_WAIT_PRIVATE, 2, NULL);
}

static void futex_unlock(void)
{
   if (atomic_exchange(&futex_word, 0) == 2)
      syscall(SYS_futex, &futex_word, FUTEX_WAKE_PRIVATE, 1);
}

static void count_under_both(void)
{
   spin_lock();
   guarded++;
   spin_unlock();
   futex_lock();
   linger();
   linger();
   other++;
   futex_unlock();
}

void home_made_locks_exclude_clean(void)
{
   on_threads(count_under_both, count_under_both);
   printf("%ld %ld\n", guarded, other);
}

static void write_then_spin(void)
{
   shared = 1; // RACE
   spin_lock();
   guarded = 1;
   spin_unlock();
}

static void spin_then_write(void)
{
   spin_lock();
   other = 1;
   spin_unlock();
   shared = 2; // RACE
}

void luck_of_a_spin_lock_race(void)
{
   on_threads(write_then_spin, spin_then_write);
}

static void write_then_lock(void)
{
   shared = 1; // RACE
   futex_lock();
   futex_unlock();
}

static void lock_then_write(void)
{
   futex_lock();
   futex_unlock();
   shared = 2; // RACE
}

void luck_of_a_futex_lock_race(void)
{
   on_threads(write_then_lock, lock_then_write);
}

static void publish_under_lock(void)
{
   shared = 1;
   futex_lock();
   guarded = 1;
   futex_unlock();
}

static void use_if_published(void)
{
   futex_lock();
   long is_published = guarded;
   futex_unlock();
   if (is_published)
      shared++;
}

void section_that_learns_follows_clean(void)
{
   on_threads(publish_under_lock, use_if_published);
}

static void raise_flag_by_swap(void)
{
   shared = 1;
   atomic_exchange(&flag, 1);
}

static void take_flag_by_swap(void)
{
   while (!atomic_exchange(&flag, 0))
      sched_yield();
   shared++;
}

void swapped_flag_is_no_lock_clean(void)
{
   on_threads(raise_flag_by_swap, take_flag_by_swap);
}

static void sleep_on_flag(void)
{
   while (!flag)
      syscall(SYS_futex, &flag, FUTEX_WAIT_PRIVATE, 0, NULL);
   printf("%ld\n", shared);
}

static void wake_sleeper(void)
{
   shared = 1;
   flag = 1;
   syscall(SYS_futex, &flag, FUTEX_WAKE_PRIVATE, 1);
}

void raw_futex_wait_clean(void)
{
   on_threads(sleep_on_flag, wake_sleeper);
}

/* The word holds its owner's id, and the kernel takes, hands over and frees it. */
static void count_under_kernel_lock(int command)
{
   long failed = syscall(SYS_futex, &futex_word, command | FUTEX_PRIVATE_FLAG, 0, NULL);
   /* FUTEX_LOCK_PI2 came with Linux 5.14. A plain run must get the same answer. */
   printf("%ld\n", failed);
   if (failed && errno == ENOSYS)
      failed = syscall(SYS_futex, &futex_word, FUTEX_LOCK_PI_PRIVATE, 0, NULL);
   REQUIRE(!failed);
   linger();
   linger();
   guarded++;
   REQUIRE(!syscall(SYS_futex, &futex_word, FUTEX_UNLOCK_PI_PRIVATE));
}

static void count_under_pi(void)
{
   count_under_kernel_lock(FUTEX_LOCK_PI);
}

static void count_under_pi2(void)
{
   count_under_kernel_lock(FUTEX_LOCK_PI2);
}

void priority_inheritance_locks_clean(void)
{
   on_threads(count_under_pi2, count_under_pi);
   on_threads(count_under_pi, count_under_pi2);
   printf("%ld\n", guarded);
}

static void write_then_unlock(void)
{
   shared++; // RACE
   syscall(SYS_futex, &futex_word, FUTEX_UNLOCK_PI_PRIVATE);
}

static void time_out_then_write(void)
{
   REQUIRE(syscall(SYS_futex, &futex_word, FUTEX_LOCK_PI2_PRIVATE, 0, &(struct timespec){0}));
   shared++; // RACE
}

void lock_that_times_out_orders_nothing_race(void)
{
   REQUIRE(!syscall(SYS_futex, &futex_word, FUTEX_LOCK_PI_PRIVATE, 0, NULL));
   on_threads(write_then_unlock, time_out_then_write);
}

static void sleep_then_increment(void)
{
   while (!flag)
      syscall(SYS_futex, &flag, FUTEX_WAIT_PRIVATE, 0, NULL);
   other++; // RACE
}

static void wake_then_increment(void)
{
   flag = 1;
   syscall(SYS_futex, &flag, FUTEX_WAKE_PRIVATE, 1);
   other++; // RACE
}

void checked_after_a_futex_wait_race(void)
{
   on_threads(sleep_then_increment, wake_then_increment);
}

static void use_while_announced(void)
{
   atomic_exchange(&spin_word, 1);
   printf("%ld\n", shared);
   spin_unlock();
}

/* Its load stands just before a swap, as a lock's first look does, but the swap is of another word.
 */
static void reclaim_when_unannounced(void)
{
   linger();
   while (spin_word)
      sched_yield();
   shared = 1;
   int expected = 0;
   atomic_compare_exchange_strong(&flag, &expected, 1);
}

void hazard_slot_is_no_lock_clean(void)
{
   on_threads(use_while_announced, reclaim_when_unannounced);
}

static void look_then_lock_then_write(void)
{
   while (spin_word || atomic_exchange(&spin_word, 1))
      sched_yield();
   spin_unlock();
   shared = 2; // RACE
}

// races-in: write_then_spin
void luck_of_a_look_before_the_swap_race(void)
{
   on_threads(write_then_spin, look_then_lock_then_write);
}

static void write_then_hold_both(void)
{
   shared = 1; // RACE
   futex_lock();
   spin_lock();
   for (int i = 0; i < 4; i++)
      linger();
   spin_unlock();
   futex_unlock();
}

static void spin_then_read(void)
{
   spin_lock();
   spin_unlock();
   printf("%ld\n", shared); // RACE
}

void luck_of_a_wait_for_a_spin_lock_race(void)
{
   on_threads(write_then_hold_both, spin_then_read);
}

static void sleep_on_lock_then_read(void)
{
   futex_lock();
   futex_unlock();
   printf("%ld\n", shared);
}

static void start_two_sleepers(void)
{
   on_threads(sleep_on_lock_then_read, sleep_on_lock_then_read);
}

// races-in: write_then_hold_both sleep_on_lock_then_read
void luck_of_two_waits_for_a_futex_lock_race(void)
{
   on_threads(write_then_hold_both, start_two_sleepers);
}

static void read_once_seen_held(void)
{
   while (!spin_word)
      sched_yield();
   printf("%ld\n", shared);
}

static void write_then_take_for_good(void)
{
   shared = 1;
   spin_lock();
}

void seeing_a_word_held_follows_its_taker_clean(void)
{
   on_threads(write_then_take_for_good, read_once_seen_held);
}

static void sleep_on_lock_then_unlock_in_two_steps(void)
{
   futex_lock();
   linger();
   linger();
   if (atomic_fetch_sub(&futex_word, 1) != 1) {
      futex_word = 0;
      syscall(SYS_futex, &futex_word, FUTEX_WAKE_PRIVATE, 1);
   }
}

static void write_then_unlock_in_two_steps(void)
{
   shared = 1; // RACE
   sleep_on_lock_then_unlock_in_two_steps();
}

static void unlock_in_two_steps_then_write(void)
{
   sleep_on_lock_then_unlock_in_two_steps();
   shared = 2; // RACE
}

void luck_of_an_unlock_in_two_steps_race(void)
{
   on_threads(write_then_unlock_in_two_steps, unlock_in_two_steps_then_write);
}

static atomic_int *_Atomic question;

static void answer_by_swap(void)
{
   while (!atomic_load(&question))
      sched_yield();
   atomic_exchange(atomic_load(&question), 1);
}

static void ask_then_free_the_answer(void)
{
   atomic_int *answer = calloc(1, sizeof *answer);
   question = answer;
   while (!*answer)
      sched_yield();
   free(answer);
}

void word_that_is_seen_held_may_be_freed_clean(void)
{
   on_threads(answer_by_swap, ask_then_free_the_answer);
}
