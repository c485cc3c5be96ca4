/* What is bound to a thread, and what only looks so because one thread ran both tasks.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <omp.h>
#include <stdio.h>

enum { MOST_THREADS = 256, MANY = 3000 };

static volatile long slot[MOST_THREADS], log_line[MANY], fixed;
static _Thread_local volatile long own_count;

static void print_sum_of_slots(void)
{
   long sum = 0;
   for (int i = 0; i < MOST_THREADS; i++)
      sum += slot[i];
   printf("%ld\n", sum);
}

void slots_of_many_tasks_clean(void)
{
#pragma omp parallel
#pragma omp single
   for (int i = 0; i < MANY; i++) {
#pragma omp task
      slot[omp_get_thread_num()]++;
   }
   print_sum_of_slots();
}

void slots_of_a_dynamic_loop_clean(void)
{
#pragma omp parallel for schedule(dynamic)
   for (int i = 0; i < MANY; i++) {
      slot[omp_get_thread_num()]++;
      own_count++;
   }
   print_sum_of_slots();
}

void late_tasks_that_log_their_thread_race(void)
{
#pragma omp parallel
#pragma omp single
   for (int i = 0; i < MANY; i++) {
#pragma omp task
      {
         log_line[i] = omp_get_thread_num();
         if (i >= MANY - 2)
            fixed++; // RACE
      }
   }
}

void loop_with_an_unrelated_counter_race(void)
{
#pragma omp parallel for schedule(dynamic)
   for (int i = 0; i < 64; i++) {
      own_count++;
      if (i == 40 || i == 41)
         fixed++; // RACE
   }
}

void write_between_progress_counters_race(void)
{
   static long begun, ended;
#pragma omp parallel num_threads(2)
   {
#pragma omp critical
      begun++;
      fixed++; // RACE
#pragma omp critical
      ended++;
   }
   printf("%ld\n", begun + ended);
}

void last_to_count_follows_all_clean(void)
{
   static long ended;
#pragma omp parallel num_threads(4)
   {
      slot[omp_get_thread_num()] = 1;
      long before;
#pragma omp critical
      before = ended++;
      if (before == omp_get_num_threads() - 1)
         print_sum_of_slots();
   }
}

void one_thread_shows_progress_clean(void)
{
#pragma omp parallel for schedule(dynamic)
   for (int i = 0; i < MANY; i++) {
      log_line[i] = omp_get_thread_num();
      if (log_line[i] == 0)
         fixed++;
   }
}
