/* Constructs as gcc lowers them for GOMP_6.0.2. The first argument names one; with a second, it
 * races.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "next_libgomp.h"

#include <stdio.h>
#include <string.h>

enum { N = 64, OF_WORKSHARE = 1, EXPLICIT = 2, NOWAIT = 1 };

static int a[N], b[N], sum;
static bool racy;

static int start_of(Share share, int ahead)
{
   return N * (share.number + ahead) / share.count;
}

static void loops(void)
{
#pragma omp parallel
   {
      Share share = GOMP_loop_static_worksharing(N);
      for (int i = start_of(share, 0); i < start_of(share, 1); i++)
         a[i] = i;
      if (!racy)
         GOMP_barrier_ext(OF_WORKSHARE);
      share = GOMP_loop_static_worksharing_start(N);
      GOMP_loop_static_worksharing_dispatch(0, N);
      for (int i = start_of(share, 0); i < start_of(share, 1); i++)
         b[i] = a[N - 1 - i];
      GOMP_loop_static_worksharing_end();
   }
}

static void distribute(void)
{
#pragma omp teams num_teams(2)
   {
      Share share = GOMP_distribute_static_worksharing(N);
      for (int i = start_of(share, 0); i < start_of(share, 1); i++)
         a[i] = i;
      share = GOMP_distribute_static_worksharing_start(N);
      GOMP_distribute_static_worksharing_dispatch(0, N);
      for (int i = start_of(share, 0); i < start_of(share, 1); i++)
         b[i] = a[racy ? N - 1 - i : i];
      GOMP_distribute_static_worksharing_end();
   }
}

static void reduction(void)
{
#pragma omp parallel num_threads(4)
   {
      GOMP_scope_start_with_end(NULL);
      GOMP_reduction_start();
      sum += 2;
      GOMP_reduction_end();
      GOMP_scope_end();
      if (racy || !GOMP_barrier_cancel_ext(EXPLICIT))
         if (GOMP_has_masked_thread_num(0))
            b[1] = sum;
   }
}

/* Chunks of one thread do not race on what only that thread touches. */
static void guard(void)
{
#pragma omp parallel for schedule(dynamic) num_threads(2)
   for (int i = 0; i < N; i++)
      if (GOMP_has_masked_thread_num(0))
         sum++;
}

static void masked(void)
{
#pragma omp parallel
   {
      if (GOMP_has_masked_thread_num_with_end(0)) {
         b[1] = 1;
         GOMP_masked_end();
      }
      if (GOMP_has_masked_thread_num(racy))
         b[1]++;
   }
}

/* After its block, the chosen thread is back at its own work. */
static void single(void)
{
#pragma omp parallel
   {
      Share share = GOMP_loop_static_worksharing(N);
      a[share.number] = 1;
      if (GOMP_single_start_with_end()) {
         b[1] = 1;
         GOMP_single_end();
      }
      a[share.number]++;
      if (!racy)
         GOMP_barrier_ext(OF_WORKSHARE);
      a[share.number] += b[1];
   }
}

static void interop(void)
{
#pragma omp parallel
#pragma omp single
   {
#pragma omp task depend(out : sum)
      sum = 1;
      void *reads_sum[] = {(void *)1, NULL, &sum};
      GOMP_interop(0, 0, 0, 0, 0, 0, 0, 0, 0, racy ? NOWAIT : 0, reads_sum);
      b[1] = sum;
   }
}

int main(int argc, char **argv)
{
   static const struct {
      const char *name;
      void (*run)(void);
   } constructs[] = {{"loops", loops},    {"distribute", distribute}, {"reduction", reduction},
                     {"masked", masked},  {"guard", guard},           {"single", single},
                     {"interop", interop}};
   racy = argc > 2;
   for (size_t i = 0; i < sizeof constructs / sizeof *constructs; i++)
      if (!strcmp(argv[1], constructs[i].name))
         constructs[i].run();
   printf("%d\n", b[1]);
   return 0;
}
