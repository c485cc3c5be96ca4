/* OpenMP's tasks.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0 gcc-O2 clang-O2 gcc-libomp-O2
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

enum { N = 200, MORE_THAN_ARE_DEFERRED = 3000 };
static int a[MORE_THAN_ARE_DEFERRED];
static volatile int x, y;

void shared_local_on_one_thread_race(void)
{
#pragma omp parallel num_threads(1)
   {
      volatile int local = 0;
#pragma omp task shared(local)
      local = 1; // RACE
      y = local; // RACE
#pragma omp taskwait
   }
}

void late_tasks_run_at_once_race(void)
{
#pragma omp parallel
#pragma omp single
   for (int i = 0; i < MORE_THAN_ARE_DEFERRED; i++)
#pragma omp task
      if (i >= MORE_THAN_ARE_DEFERRED - 2)
         x = i; // RACE
}

static long fibonacci(int n)
{
   long left, right;
   if (n < 2)
      return n;
#pragma omp task shared(left)
   left = fibonacci(n - 1);
#pragma omp task shared(right)
   right = fibonacci(n - 2);
#pragma omp taskwait
   return left + right;
}

void untied_tasks_clean(void)
{
#pragma omp parallel num_threads(3)
#pragma omp single
   for (int i = 0; i < 20; i++)
#pragma omp task untied
   {
      a[i] = 1;
#pragma omp taskyield
#pragma omp task
      a[i]++;
#pragma omp taskwait
      a[i]++;
   }
   printf("%d\n", a[19]);
}

void recursion_clean(void)
{
#pragma omp parallel num_threads(3)
#pragma omp single
   printf("%ld\n", fibonacci(17));
}

void undeferred_and_included_tasks_clean(void)
{
#pragma omp parallel
#pragma omp single
   {
#pragma omp task if (0)
      x = 1;
      x++;
#pragma omp task final(1)
      {
#pragma omp task
         x++;
#pragma omp taskloop num_tasks(4)
         for (int i = 0; i < 4; i++)
            x++;
      }
   }
   printf("%d\n", x);
}

void child_of_an_undeferred_task_race(void)
{
#pragma omp parallel
#pragma omp single
   {
#pragma omp task if (0)
#pragma omp task
      x = 1; // RACE
      x = 2; // RACE
   }
}

void tasks_outside_any_region_unchecked(void)
{
#pragma omp task
   x = 1;
   x = 2;
}

void barrier_joins_descendants_inside_a_taskgroup_clean(void)
{
#pragma omp parallel num_threads(2)
#pragma omp taskgroup
   {
      int me = omp_get_thread_num();
#pragma omp task
#pragma omp task
      a[me] = 1;
#pragma omp barrier
#pragma omp task
      a[2 + me] = a[1 - me];
   }
   printf("%d\n", a[2] + a[3]);
}

void taskwait_depend_clean(void)
{
#pragma omp parallel
#pragma omp single
   {
#pragma omp task depend(out : a[0])
      x = 1;
#pragma omp taskwait depend(in : a[0])
      x++;
#pragma omp task depend(out : a[1])
      y = 1;
#pragma omp task depend(in : a[1]) if (0)
      y++;
   }
}

void taskwait_depend_waits_for_no_other_race(void)
{
#pragma omp parallel
#pragma omp single
   {
#pragma omp task depend(out : a[0])
      x = 1;
#pragma omp task depend(out : a[1])
      y = 1; // RACE
#pragma omp taskwait depend(in : a[0])
      x = y; // RACE
   }
}

void mutexinoutset_and_depobj_clean(void)
{
   omp_depend_t writer;
#pragma omp depobj(writer) depend(inout : a[0])
#pragma omp parallel
#pragma omp single
   {
#pragma omp task depend(depobj : writer)
      x = 1;
      for (int i = 0; i < 4; i++) {
#pragma omp task depend(mutexinoutset : a[0])
         x++;
      }
#pragma omp task depend(in : a[0])
      printf("%d\n", x);
   }
}

void depend_orders_siblings_alone_race(void)
{
#pragma omp parallel
#pragma omp single
   for (int i = 0; i < 2; i++)
#pragma omp task
#pragma omp task depend(inout : a[0])
      x++; // RACE
}

void taskloop_race(void)
{
#pragma omp parallel
#pragma omp single
#pragma omp taskloop grainsize(10)
   for (int i = 0; i < N; i++)
      a[i] = a[i + 1]; // RACE
}

void taskloops_clean(void)
{
   int sum = 0, last = 0;
#pragma omp parallel
#pragma omp single
   {
#pragma omp taskloop grainsize(1)
      for (int i = 0; i < MORE_THAN_ARE_DEFERRED; i++)
         a[i] = i;
#pragma omp taskloop reduction(+ : sum) lastprivate(last)
      for (int i = 0; i < N; i++)
         sum += last = a[i];
#pragma omp taskloop if (0) num_tasks(4)
      for (int i = 0; i < N; i++)
         x++;
#pragma omp taskloop nogroup grainsize(1)
      for (int i = 0; i < N; i++)
         a[i] = 2;
#pragma omp taskwait
      printf("%d %d %d\n", sum, last, a[0] + a[N - 1]);
   }
}

void taskloop_nogroup_race(void)
{
#pragma omp parallel
#pragma omp single
   {
#pragma omp taskloop nogroup
      for (int i = 0; i < N; i++)
         a[i] = i; // RACE
      x = a[5];    // RACE
   }
}

void task_reductions_clean(void)
{
   for (int threads = 1; threads <= 4; threads += 3) {
      int sum = 0, total = 0;
#pragma omp parallel num_threads(threads) reduction(task, + : total)
#pragma omp single
      {
#pragma omp taskgroup task_reduction(+ : sum)
         for (int i = 0; i < 20; i++)
#pragma omp task in_reduction(+ : sum)
            sum += i;
         for (int i = 0; i < 20; i++)
#pragma omp task in_reduction(+ : total)
            total += sum;
      }
      printf("%d %d\n", sum, total);
   }
}

void slots_by_thread_number_clean(void)
{
#pragma omp parallel
#pragma omp single
   for (int i = 0; i < N; i++)
#pragma omp task
      a[omp_get_thread_num()] += i;
}

void tasks_that_know_their_thread_race(void)
{
#pragma omp parallel
#pragma omp single
   for (int i = 0; i < 2; i++)
#pragma omp task
   {
      a[omp_get_thread_num()]++;
      x = i; // RACE
   }
}

static volatile int *scratch;
#pragma omp threadprivate(scratch)

void threadprivate_scratch_clean(void)
{
#pragma omp parallel
   {
      scratch = calloc(1, sizeof *scratch);
#pragma omp single
      for (int i = 0; i < N; i++)
#pragma omp task
         *scratch += i;
      free((void *)scratch);
   }
}

void block_handed_to_two_tasks_race(void)
{
#pragma omp parallel num_threads(1)
   {
      volatile int *block = malloc(sizeof *block);
      for (int i = 0; i < 2; i++)
#pragma omp task
         *block = i; // RACE
   }
}

void task_waits_for_its_creator_clean(void)
{
   omp_lock_t lock;
   omp_init_lock(&lock);
#pragma omp parallel num_threads(2)
#pragma omp single
   {
      omp_set_lock(&lock);
#pragma omp task
      {
         omp_set_lock(&lock);
         omp_unset_lock(&lock);
         printf("%d\n", x);
      }
      x = 4;
      omp_unset_lock(&lock);
   }
}

static void count_down(int left)
{
   x++;
   if (left)
#pragma omp task
      count_down(left - 1);
}

void long_chain_of_tasks_clean(void)
{
#pragma omp parallel num_threads(2)
#pragma omp single
   count_down(30000);
   printf("%d\n", x);
}

void many_untied_tasks_clean(void)
{
#pragma omp parallel
#pragma omp single
#pragma omp task untied
   for (int i = 0; i < MORE_THAN_ARE_DEFERRED; i++)
#pragma omp task untied
      a[i] = i;
   long sum = 0;
   for (int i = 0; i < MORE_THAN_ARE_DEFERRED; i++)
      sum += a[i];
   printf("%ld\n", sum);
}
