/* Words that are swapped as a lock's is, but have not been seen to work as one.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "two_sides.h"
#include <sched.h>
#include <stdatomic.h>
#include <string.h>

enum { MANY = 300 };

static atomic_int lock_word, claimed[MANY];
static volatile long total, shared;
static int marks;

static inline int take_from_zero(atomic_int *word)
{
   int expected = 0;
   return atomic_compare_exchange_strong(word, &expected, 1);
}

static void mark_words(void)
{
   for (int i = 0; i < marks; i++)
      if (!take_from_zero(&claimed[i]))
         sched_yield();
}

static void lock(void)
{
   while (!take_from_zero(&lock_word))
      sched_yield();
}

static void add_under_lock(void)
{
   lock();
   total++;
   atomic_store(&lock_word, 0);
}

static void mark_and_add_under_lock(void)
{
   lock();
   mark_words();
   total++;
   atomic_store(&lock_word, 0);
}

static void mark_inside_a_section(int count, int in_first)
{
   marks = count;
   on_threads(in_first ? mark_and_add_under_lock : add_under_lock,
              in_first ? add_under_lock : mark_and_add_under_lock);
   printf("%ld\n", total);
}

void three_marks_in_the_first_section_clean(void)
{
   mark_inside_a_section(3, 1);
}

void four_marks_in_the_first_section_clean(void)
{
   mark_inside_a_section(4, 1);
}

void many_marks_in_a_later_section_clean(void)
{
   mark_inside_a_section(MANY, 0);
}

static void write_then_lock(void)
{
   shared = 1; // RACE
   add_under_lock();
}

static void mark_under_lock_then_write(void)
{
   mark_and_add_under_lock();
   shared = 2; // RACE
}

void marks_leave_the_luck_of_a_lock_race(void)
{
   marks = MANY;
   on_threads(write_then_lock, mark_under_lock_then_write);
}

static struct Job {
   atomic_long latch;
   long result[20];
} job, moved;

static void finish_job(void)
{
   linger();
   linger();
   job.result[0] = 42;
   if (atomic_exchange(&job.latch, 3) == 2)
      sched_yield();
}

static void await_and_move_job(void)
{
   volatile size_t size = sizeof job;
   while (atomic_load(&job.latch) != 3)
      sched_yield();
   memcpy(&moved, &job, size);
}

void latch_orders_a_copy_of_itself_clean(void)
{
   on_threads(finish_job, await_and_move_job);
   printf("%ld\n", moved.result[0]);
}

static int largest;

static void raise_largest(void)
{
   int seen = 0;
   while (seen < 42 && !__atomic_compare_exchange_n(&largest, &seen, 42, 0, 5, 5)) // RACE
      continue;
}

static void read_largest(void)
{
   int margin = 0, least = 1;
   total = largest - least + margin; // RACE
}

void plain_read_of_a_maximum_race(void)
{
   on_threads(raise_largest, read_largest);
}
