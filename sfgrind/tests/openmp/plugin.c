/* A library that brings its OpenMP runtime with it, as a Python extension does. It races on
 * request.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <omp.h>
#include <stdio.h>

enum { N = 64 };

static int squares[N], team_size;

void run_plugin(int racy)
{
   int sum = 0;
#pragma omp parallel
   {
#pragma omp single
      for (int i = 0; i < N; i++) {
#pragma omp task
         squares[i] = i * i;
      }
#pragma omp for schedule(dynamic) reduction(+ : sum)
      for (int i = 0; i < N; i++)
         sum += squares[N - 1 - i];
      if (racy || !omp_get_thread_num())
         team_size = omp_get_num_threads();
   }
   printf("%d from %d threads\n", sum, team_size);
}
