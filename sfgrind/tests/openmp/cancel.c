/* Cancels each kind of construct, then uses what it computed. One race follows, to show that the
 * tool has not lost track.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <omp.h>
#include <stdio.h>

enum { N = 40, THREADS = 4, WANTED = 7 };

int visited[N], slots[THREADS], seen[THREADS], found;

static void cancel_loop_and_sections(void)
{
#pragma omp parallel num_threads(THREADS)
   {
#pragma omp for schedule(dynamic)
      for (int i = 0; i < N; i++) {
         visited[i]++;
         if (i == WANTED) {
            found = i;
#pragma omp cancel for
         }
#pragma omp cancellation point for
      }
      seen[omp_get_thread_num()] = found + visited[0];
#pragma omp barrier
#pragma omp sections
      {
#pragma omp section
         {
            found++;
#pragma omp cancel sections
         }
#pragma omp section
         visited[0]++;
      }
      seen[omp_get_thread_num()] = found + visited[0];
   }
}

static void cancel_region(int canceller)
{
#pragma omp parallel num_threads(THREADS)
   {
      int me = omp_get_thread_num();
      slots[me] = me;
/* libomp hangs if the region is cancelled as threads leave this barrier */
#if !defined __clang__ && !defined GCC_ON_LIBOMP
#pragma omp barrier
      seen[me] = slots[(me + 1) % THREADS];
#endif
#pragma omp task
      visited[me]++;
      if (me == canceller) {
         found++;
#pragma omp cancel parallel
      }
#pragma omp barrier
      slots[me] = -1;
   }
   for (int i = 0; i < THREADS; i++)
      visited[i] = slots[i] + seen[i];
}

static void cancel_taskgroup(void)
{
#pragma omp parallel num_threads(THREADS)
#pragma omp single
   {
#pragma omp taskgroup
      for (int i = 0; i < N; i++) {
#pragma omp task depend(inout : slots[i % THREADS])
         {
            slots[i % THREADS]++;
            if (i == WANTED) {
               found++;
#pragma omp cancel taskgroup
            }
         }
      }
      for (int i = 0; i < THREADS; i++)
         slots[i] = found;
   }
}

int main(void)
{
   cancel_loop_and_sections();
   cancel_region(0);
   cancel_region(THREADS - 1);
   cancel_taskgroup();
   printf("%d %d %d\n", omp_get_cancellation(), found, slots[0]);
#pragma omp parallel num_threads(2)
   found = 0;
   return 0;
}
