/* Tasks that are handed a frame. They only read it, since a write to a dead one could crash.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0 gcc-O2 clang-O0 clang-O2 gcc-libomp-O2
#include <omp.h>
#include <stdio.h>

enum { LARGE = 1000 };

static volatile long seen;

__attribute__((noinline)) static void lend_small_frame(int joins)
{
   volatile long local[2] = {1, 2};
#pragma omp task shared(local)
   seen = local[1];
   if (joins) {
#pragma omp taskwait
   }
}

__attribute__((noinline)) static void lend_array(volatile long *array)
{
#pragma omp task
   seen = array[0];
}

__attribute__((noinline)) static void lend_large_frame(void)
{
   volatile long local[LARGE];
   local[0] = 1;
   lend_array(local);
   local[1] = 1;
}

// races-in: lend_small_frame*
void frame_dies_before_its_task_race(void)
{
#pragma omp parallel num_threads(2)
#pragma omp single
   lend_small_frame(0);
}

// races-in: lend_large_frame lend_array*
void large_frame_dies_before_a_task_on_its_thread_race(void)
{
#pragma omp parallel num_threads(1)
   {
      lend_large_frame();
#pragma omp taskwait
   }
}

void frame_outlives_its_task_clean(void)
{
#pragma omp parallel num_threads(2)
#pragma omp single
   lend_small_frame(1);
}

__attribute__((noinline)) static void start_task_with_frames_of_its_own(int number, long *result)
{
   volatile long unused[LARGE];
   unused[0] = number;
#pragma omp task
   {
      volatile long own[LARGE];
      for (int i = 0; i < LARGE; i++)
         own[i] = number;
      *result = own[LARGE - 1];
   }
   seen = unused[0];
}

void task_reuses_the_stack_of_a_dead_frame_clean(void)
{
   long results[8];
#pragma omp parallel num_threads(2)
#pragma omp master
   {
      for (int i = 0; i < 8; i++)
         start_task_with_frames_of_its_own(i, &results[i]);
#pragma omp taskwait
   }
   printf("%ld\n", results[7]);
}

__attribute__((noinline)) static void
read_through_a_frame_like_the_parents(const volatile long *lent)
{
   volatile long own[8] = {0};
   seen = lent[1] + own[1];
}

// races-in: parent_task_ends* read_through*
void parent_task_ends_before_its_child_race(void)
{
#pragma omp parallel num_threads(2)
#pragma omp master
#pragma omp task
   {
      volatile long local[2] = {1, 2};
#pragma omp task shared(local)
      read_through_a_frame_like_the_parents(local);
   }
}

__attribute__((noinline)) static void lend_array_of_a_scope(int length)
{
   for (int round = 0; round < length; round += 10) {
      volatile long scoped[length];
      scoped[0] = 1;
      lend_array(scoped);
   }
#pragma omp taskwait
   seen = 0;
}

// races-in: lend_array*
void array_ends_before_its_task_race(void)
{
#pragma omp parallel num_threads(2)
#pragma omp master
   lend_array_of_a_scope(10 + (int)seen);
}

void frames_of_untied_tasks_clean(void)
{
   long results[40];
#pragma omp parallel
#pragma omp single
   for (int i = 0; i < 40; i++)
#pragma omp task untied
      results[i] = i;
   printf("%ld\n", results[39]);
}
