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

static long done;
static double half[MANY];

/* An optimiser has every thread load `done` ahead of the loop. */
void hoisted_load_of_one_threads_counter_clean(void)
{
#pragma omp parallel
   {
      int me = omp_get_thread_num();
#pragma omp for schedule(static)
      for (int i = 0; i < MANY; i++) {
         half[i] = i * 0.5;
         if (me == 0)
            done++;
      }
   }
   printf("%d %g\n", done > 0, half[3]);
}

// races-in: hoisted_load_of_two*
void hoisted_load_of_two_threads_counter_race(void)
{
#pragma omp parallel
   {
      int me = omp_get_thread_num();
#pragma omp for schedule(static)
      for (int i = 0; i < MANY; i++) {
         half[i] = i * 0.5;
         if (me < 2)
            done++;
      }
   }
   printf("%d %g\n", done > 0, half[3]);
}

void master_marks_itself_for_a_loop_clean(void)
{
#pragma omp parallel
   {
      int leads = 0;
#pragma omp master
      leads = 1;
#pragma omp for schedule(dynamic)
      for (int i = 0; i < MANY; i++)
         if (leads)
            fixed++;
   }
}
