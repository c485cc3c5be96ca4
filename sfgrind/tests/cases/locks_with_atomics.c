/* Correct programs whose order comes from a lock and an atomic together.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "two_sides.h"
#include <sched.h>
#include <stdatomic.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static atomic_int flag, count;
static volatile long data[2];
static volatile long *object;

static void pass_through_the_lock(void)
{
   pthread_mutex_lock(&mutex);
   pthread_mutex_unlock(&mutex);
}

static void raise_flag_then_write_in_a_section(void)
{
   pthread_mutex_lock(&mutex);
   flag = 1;
   data[0] = 1;
   pthread_mutex_unlock(&mutex);
}

static void see_flag_then_pass_then_read(void)
{
   while (!flag)
      sched_yield();
   pass_through_the_lock();
   printf("%ld\n", data[0]);
}

void flag_shows_that_a_section_began_clean(void)
{
   on_threads(raise_flag_then_write_in_a_section, see_flag_then_pass_then_read);
}

static void count_then_write_in_a_section(void)
{
   pthread_mutex_lock(&mutex);
   int before = count++;
   data[before] = 1;
   pthread_mutex_unlock(&mutex);
   if (before)
      printf("%ld\n", data[0]);
}

void count_shows_that_a_section_came_first_clean(void)
{
   on_threads(count_then_write_in_a_section, count_then_write_in_a_section);
}

static void use_object_unless_closed(void)
{
   pthread_mutex_lock(&mutex);
   if (!flag)
      *object = 1;
   pthread_mutex_unlock(&mutex);
}

static void close_then_pass_then_free(void)
{
   flag = 1;
   pass_through_the_lock();
   free((void *)object);
}

// forms: source
void flag_closes_an_object_to_later_sections_clean(void)
{
   object = malloc(sizeof *object);
   on_threads(use_object_unless_closed, close_then_pass_then_free);
}

static void swap_count(int change)
{
   int found = 0;
   while (!atomic_compare_exchange_weak(&count, &found, found + change))
      found = found < 0 ? 0 : found;
}

static void read_for_long(void)
{
   swap_count(1);
   for (int i = 0; i < 4; i++)
      linger();
   swap_count(-1);
}

static void read_briefly(void)
{
   swap_count(1);
   printf("%d\n", data[0] >= 0);
   swap_count(-1);
}

static void start_readers(void)
{
   on_threads(read_for_long, read_briefly);
}

static void write_when_alone(void)
{
   for (int i = 0; i < 10; i++)
      linger();
   for (int free = 0; !atomic_compare_exchange_strong(&count, &free, -1000); free = 0)
      sched_yield();
   data[0] = 1;
   count = 0;
}

void writer_follows_readers_that_count_by_swaps_clean(void)
{
   on_threads(start_readers, write_when_alone);
}
