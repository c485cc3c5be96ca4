/* OpenMP tasks without dependences, which esp-bags checks in teams of one.
 * SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0 clang-O2
static volatile int shared, cells[8];

void taskwait_misses_a_grandchild_race(void)
{
#pragma omp parallel num_threads(4)
#pragma omp single
   {
#pragma omp task
#pragma omp task
      shared = 1; // RACE
#pragma omp taskwait
      shared = 2; // RACE
   }
}

void taskgroup_misses_an_earlier_child_race(void)
{
#pragma omp parallel num_threads(4)
#pragma omp single
   {
#pragma omp task
      shared = 1; // RACE
#pragma omp taskgroup
#pragma omp task
      cells[0] = 1;
      shared = 2; // RACE
   }
}

void every_kind_of_join_clean(void)
{
#pragma omp parallel num_threads(4)
   {
#pragma omp single
      {
#pragma omp task
         shared++;
#pragma omp taskgroup
         {
#pragma omp taskwait
#pragma omp task
#pragma omp task
            shared++;
         }
#pragma omp task if (0)
         shared++;
#pragma omp taskloop num_tasks(4)
         for (int i = 0; i < 8; i++)
            cells[i] = shared;
#pragma omp task
         shared += cells[7];
      }
#pragma omp single
      shared++;
   }
}
