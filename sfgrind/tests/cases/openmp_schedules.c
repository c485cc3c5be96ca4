/* schedule(runtime) means what it is set to.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0 gcc-O2 clang-O2 gcc-libomp-O2
#include <omp.h>
#include <stdio.h>

enum { N = 16 };
int sums[2], cells[N][N];

static void add_by_parity(void)
{
#pragma omp parallel for schedule(runtime) num_threads(2)
   for (int i = 0; i < N; i++)
      sums[i % 2] += i;
   printf("%d %d\n", sums[0], sums[1]);
}

void set_to_static_clean(void)
{
   omp_set_schedule(omp_sched_static, 1);
   add_by_parity();
   omp_set_schedule(omp_sched_static | omp_sched_monotonic, 1);
   add_by_parity();
}

// races-in: add_by_parity
void set_to_dynamic_race(void)
{
   omp_set_schedule(omp_sched_dynamic, 1);
   add_by_parity();
}

// races-in: add_by_parity
void set_to_static_with_another_chunk_race(void)
{
   omp_set_schedule(omp_sched_static, 2);
   add_by_parity();
}

void set_inside_the_region_clean(void)
{
   omp_set_schedule(omp_sched_dynamic, 1);
#pragma omp parallel num_threads(2)
   {
      omp_set_schedule(omp_sched_static, 1);
#pragma omp for schedule(runtime)
      for (size_t i = 0; i < N; i++)
         sums[i % 2]++;
#pragma omp for schedule(runtime) ordered
      for (int i = 0; i < N; i++)
         sums[i % 2]++;
   }
   printf("%d %d\n", sums[0], sums[1]);
}

void static_around_a_dynamic_region_clean(void)
{
   omp_set_schedule(omp_sched_static, 1);
#pragma omp parallel for schedule(runtime) num_threads(2)
   for (int i = 0; i < N; i++) {
#pragma omp parallel for schedule(dynamic)
      for (int j = 0; j < N; j++)
         cells[i][j] = j;
      sums[i % 2] += cells[i][i];
   }
   printf("%d %d\n", sums[0], sums[1]);
}

void two_variable_reduction_clean(void)
{
   long ones = 0, twos = 0;
#pragma omp parallel for reduction(+ : ones, twos) schedule(runtime)
   for (int i = 0; i < N; i++) {
      ones += i;
      twos += 2L * i;
   }
   printf("%ld %ld\n", ones, twos);
}
