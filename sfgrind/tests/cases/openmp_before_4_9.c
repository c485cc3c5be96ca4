/* The calls that gcc made before release 4.9, and an entry point that has no model.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0 gcc-O2 gcc-libomp-O2
// flags: -fopenmp
#include <omp.h>
#include <stdbool.h>
#include <stdio.h>

void GOMP_parallel_start(void (*)(void *), void *, unsigned);
void GOMP_parallel_loop_dynamic_start(void (*)(void *), void *, unsigned, long, long, long, long);
void GOMP_parallel_end(void);
bool GOMP_loop_dynamic_next(long *, long *);
void GOMP_loop_end_nowait(void);

void GOACC_wait(int, int, ...);

static volatile int x, slots[64];

static void write_shared(void *unused)
{
   x = unused != NULL; // RACE
}

void region_race(void)
{
   GOMP_parallel_start(write_shared, NULL, 2);
   write_shared(NULL);
   GOMP_parallel_end();
}

__attribute__((noinline)) static void fill_slots(void *unused)
{
   volatile long last = unused != NULL;
   for (long first, end; GOMP_loop_dynamic_next(&first, &end);)
      slots[first] = (int)(last = first);
   GOMP_loop_end_nowait();
}

void loop_clean(void)
{
   GOMP_parallel_loop_dynamic_start(fill_slots, NULL, 0, 0, 64, 1, 1);
   fill_slots(NULL);
   GOMP_parallel_end();
   printf("%d\n", slots[63]);
}

void openacc_unchecked(void)
{
   loop_clean();
   GOACC_wait(-2, 0);
}
