/* Memory from OpenMP's allocators is the program's, though the runtime hands it out.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0 clang-O0 clang-O2 gcc-libomp-O2
#include <omp.h>
#include <stdio.h>

#define POOL omp_default_mem_alloc

static void write_in_two_threads(volatile int *cell)
{
#pragma omp parallel num_threads(2)
   *cell = 1;
}

// races-in: write_in_two_threads
void aligned_calloc_race(void)
{
   write_in_two_threads((int *)omp_aligned_calloc(64, 4, sizeof(int), POOL) + 3);
}

// races-in: write_in_two_threads
void grown_block_race(void)
{
   write_in_two_threads((int *)omp_realloc(omp_alloc(1, POOL), 4 * sizeof(int), POOL, POOL) + 3);
}

// races-in: write_in_two_threads
void allocate_directive_race(void)
{
   int cell;
#ifdef __clang__ /* gcc has it from release 14 on */
#pragma omp allocate(cell) allocator(POOL)
#endif
   write_in_two_threads(&cell);
}

void allocate_clause_race(void)
{
   int cell = 0;
#pragma omp parallel num_threads(1) firstprivate(cell) allocate(POOL : cell)
   {
      volatile int *own = &cell;
#pragma omp task
      *own = 1; // RACE
      *own = 2; // RACE
#pragma omp taskwait
   }
}

void blocks_reused_by_tasks_clean(void)
{
   int results[40], cell = 1;
#pragma omp parallel num_threads(3)
#pragma omp for schedule(dynamic) firstprivate(cell) allocate(POOL : cell)
   for (int i = 0; i < 40; i++) {
      results[i] = cell;
#pragma omp task
      {
         volatile int *block = omp_aligned_calloc(32, 2, sizeof(int), POOL);
         block[1] = i;
         block = omp_realloc((void *)block, 8 * sizeof(int), POOL, POOL);
         block[7] = block[1];
         results[i] += block[7];
         omp_free((void *)block, POOL);
      }
   }
   printf("%d\n", results[39]);
}
