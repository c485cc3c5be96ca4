/* OpenMP programs that know nothing of the tool.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

enum { N = 1000 };
int a[N + 1];
volatile int x, y;

void loop_carried_dependence_race(void)
{
#pragma omp parallel for
   for (int i = 0; i < N; i++)
      a[i] = a[i + 1] + 1; // RACE
}

void two_dynamic_chunks_race(void)
{
#pragma omp parallel for schedule(dynamic)
   for (int i = 0; i < N; i++)
      if (i == 500 || i == 501)
         x = i; // RACE
}

void reductions_clean(void)
{
   long sum = 0;
   double top = 0, mean = 0;
#pragma omp parallel for reduction(+ : sum)
   for (int i = 0; i < N; i++)
      sum += i;
#pragma omp parallel for reduction(+ : mean)
   for (int i = 0; i < N; i++)
      mean += i;
#pragma omp parallel for reduction(max : top) reduction(+ : sum)
   for (int i = 0; i < N; i++) {
      top = i > top ? i : top;
      sum++;
   }
   printf("%ld %g %g\n", sum, top, mean);
}

void single_after_nowait_race(void)
{
#pragma omp parallel
   {
#pragma omp for nowait
      for (int i = 0; i < N; i++)
         a[i] = i; // RACE
#pragma omp single
      x = a[3]; // RACE
   }
}

void sections_race(void)
{
#pragma omp parallel sections
   {
#pragma omp section
      x = 1; // RACE
#pragma omp section
      x = 2; // RACE
   }
}

void tasks_on_one_thread_race(void)
{
#pragma omp parallel num_threads(1)
   {
#pragma omp task
      x = 3; // RACE
#pragma omp task
      x = 4; // RACE
   }
}

void taskwait_skips_grandchild_race(void)
{
#pragma omp parallel
#pragma omp single
   {
#pragma omp task
      {
#pragma omp task
         x = 5; // RACE
      }
#pragma omp taskwait
      y = x; // RACE
   }
}

void taskgroup_joins_grandchild_clean(void)
{
#pragma omp parallel
#pragma omp single
   {
#pragma omp taskgroup
#pragma omp task
      {
#pragma omp task
         x = 6;
      }
      printf("%d\n", x);
   }
}

void depend_chain_clean(void)
{
#pragma omp parallel
#pragma omp single
   for (int i = 1; i < N; i++)
#pragma omp task depend(in : a[i - 1]) depend(out : a[i])
      a[i] = a[i - 1] + 1;
   printf("%d\n", a[N - 1]);
}

void depend_in_does_not_order_race(void)
{
#pragma omp parallel
#pragma omp single
   {
#pragma omp task depend(in : a[0])
      x = 7; // RACE
#pragma omp task depend(in : a[0])
      x = 8; // RACE
   }
}

void firstprivate_storage_reuse_clean(void)
{
#pragma omp parallel
#pragma omp single
   for (int i = 0; i < N; i++) {
      int local[8] = {i};
#pragma omp task firstprivate(local)
      {
         local[i % 8] += i;
         a[i] = local[0];
      }
   }
   printf("%d\n", a[N - 1]);
}

void critical_lock_and_atomic_clean(void)
{
   omp_lock_t lock;
   double total = 0;
   omp_init_lock(&lock);
#pragma omp parallel for
   for (int i = 0; i < N; i++) {
#pragma omp critical
      x++;
      omp_set_lock(&lock);
      y++;
      omp_unset_lock(&lock);
#pragma omp atomic
      total += i;
   }
   omp_destroy_lock(&lock);
   printf("%d %d %g\n", x, y, total);
}

void differently_named_criticals_race(void)
{
#pragma omp parallel num_threads(2)
   if (omp_get_thread_num() == 0) {
#pragma omp critical(left)
      x++; // RACE
   } else {
#pragma omp critical(right)
      x--; // RACE
   }
}

void unrelated_critical_does_not_order_race(void)
{
#pragma omp parallel num_threads(2)
   {
      int me = omp_get_thread_num();
#pragma omp critical
      a[me] = 1;
      x = me; // RACE
#pragma omp critical
      a[me] = 2;
   }
}

void flag_under_critical_orders_clean(void)
{
#pragma omp parallel num_threads(2)
   if (omp_get_thread_num() == 0) {
      x = 9;
#pragma omp critical
      y = 1;
   } else {
      for (int ready = 0; !ready;)
#pragma omp critical
         ready = y;
      printf("%d\n", x);
   }
}

static int per_thread;
#pragma omp threadprivate(per_thread)

void per_thread_scratch_clean(void)
{
   long *slots = calloc(omp_get_max_threads(), sizeof *slots), sum = 0;
#pragma omp parallel
   {
      volatile int on_stack = 0, *on_heap = calloc(1, sizeof *on_heap);
#pragma omp for schedule(dynamic, 3)
      for (int i = 0; i < N; i++) {
         on_stack++;
         ++*on_heap;
         per_thread++;
         slots[omp_get_thread_num()] += i;
      }
      free((void *)on_heap);
   }
   for (int i = 0; i < omp_get_max_threads(); i++)
      sum += slots[i];
   printf("%ld\n", sum);
}

void ordered_and_stdio_clean(void)
{
#pragma omp parallel for ordered schedule(dynamic)
   for (int i = 0; i < 20; i++) {
      fputs("", stdout);
#pragma omp ordered
      printf("%d\n", x += i);
   }
}
