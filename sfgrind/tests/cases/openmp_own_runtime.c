/* Constructs that need the compiler's own runtime: libomp does not offer them to gcc's code.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <omp.h>
#include <stdio.h>

enum { N = 200 };
int a[N + 1], b[N + 1];
static volatile int x, y;

void scan_clean(void)
{
   int sum = 0;
#pragma omp parallel for reduction(inscan, + : sum)
   for (int i = 0; i < N; i++) {
      sum += i;
#pragma omp scan inclusive(sum)
      b[i] = sum;
   }
   printf("%d\n", b[N - 1]);
}

void detached_task_completes_after_its_event_clean(void)
{
#pragma omp parallel num_threads(2)
#pragma omp single
   {
      omp_event_handle_t event;
#pragma omp task detach(event) depend(out : a[0])
      y = 1;
#pragma omp task depend(in : a[0])
      printf("%d %d\n", x, y);
#pragma omp task
      {
         x = 3;
         omp_fulfill_event(event);
      }
   }
}

void target_nowait_race(void)
{
#pragma omp parallel num_threads(2)
#pragma omp single
   {
#pragma omp target nowait map(a)
      a[0] = 1; // RACE
      x = a[0]; // RACE
   }
}

void target_with_depend_clean(void)
{
#pragma omp parallel num_threads(2)
#pragma omp single
   {
#pragma omp target nowait map(a) depend(out : a[0])
      a[0] = 1;
#pragma omp task depend(in : a[0])
      printf("%d\n", a[0]);
   }
}
