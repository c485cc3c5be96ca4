/* Dependences of undeferred tasks.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0 gcc-O2 clang-O2 gcc-libomp-O2
#include <stdio.h>

static volatile int x, y;

void undeferred_mutexinoutset_clean(void)
{
#pragma omp parallel num_threads(2)
#pragma omp single
   {
#pragma omp task depend(out : y)
      y = 1;
      for (int i = 0; i < 6; i++) {
#pragma omp task depend(mutexinoutset : x) depend(in : y) if (i % 2)
         x += y;
      }
#pragma omp task depend(in : x)
      printf("%d\n", x);
   }
}

void undeferred_mutexinoutset_does_not_join_race(void)
{
#pragma omp parallel num_threads(2)
#pragma omp single
   {
#pragma omp task depend(mutexinoutset : x)
      y = 1; // RACE
#pragma omp task depend(mutexinoutset : x) if (0)
      x = 1;
      y = 2; // RACE
   }
}

void undeferred_mutexinoutset_on_another_item_race(void)
{
#pragma omp parallel num_threads(2)
#pragma omp single
   {
#pragma omp task depend(mutexinoutset : x)
      x++; // RACE
#pragma omp task depend(mutexinoutset : y) if (0)
      x++; // RACE
   }
}
