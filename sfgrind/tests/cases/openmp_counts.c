/* Atomic counts, in such numbers that the tool stops making edges of them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <omp.h>
#include <sched.h>
#include <stdio.h>
#include <unistd.h>

enum { MANY = 300000, BINS = 64 };

static long bins[BINS], arrived;
static volatile long shared;

static void count_many(void)
{
#pragma omp parallel for num_threads(2)
   for (int i = 0; i < MANY; i++) {
#pragma omp atomic
      bins[i % BINS]++;
   }
}

void histogram_clean(void)
{
   count_many();
   count_many();
   printf("%ld\n", bins[1]);
}

// races-in: plain_store_among_counts_race
void plain_store_among_counts_race(void)
{
   count_many();
#pragma omp parallel num_threads(2)
   if (omp_get_thread_num()) {
#pragma omp atomic
      bins[1]++;
   } else {
      *(volatile long *)&bins[1] = 0;
   }
}

/* It must not be taken for a race. */
void hand_over_by_a_late_count_unchecked(void)
{
   count_many();
#pragma omp parallel num_threads(2)
   if (omp_get_thread_num()) {
      shared = 1;
#pragma omp atomic seq_cst
      arrived++;
   } else {
      usleep(200000);
      for (long seen = 0; !seen; sched_yield()) {
#pragma omp atomic read seq_cst
         seen = arrived;
      }
      shared++;
   }
}
