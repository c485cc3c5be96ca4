/* The edges of what the front ends see: large teams, target tasks, unknown entry points.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0 clang-O0
#include <omp.h>
#include <stdio.h>

int x, slots[2];

static void run_a_region(void)
{
#pragma omp parallel num_threads(2)
   slots[omp_get_thread_num()] = 1;
}

void team_of_five_hundred_clean(void)
{
#pragma omp parallel num_threads(500) reduction(+ : x)
   x++;
   printf("%d\n", x);
}

// vgopts: --max-threads=600
void last_of_a_large_team_race(void)
{
#pragma omp parallel num_threads(520)
   if (omp_get_thread_num() % 519 == 0)
      x++; // RACE
}

void target_nowait_outside_any_region_race(void)
{
#pragma omp target nowait map(x)
   x = 1; // RACE
   x = 2; // RACE
#pragma omp taskwait
}

void target_nowait_outside_any_region_clean(void)
{
#pragma omp target nowait map(x) depend(out : x)
   x = 1;
#pragma omp target nowait map(x) depend(inout : x)
   x++;
#pragma omp taskwait
   printf("%d\n", x);
}

/* Stands for an entry point of a later runtime, whose name begins like a known one. */
void GOMP_barrier_later(void)
{
}

void unknown_entry_point_unchecked(void)
{
   run_a_region();
   GOMP_barrier_later();
}
