/* MPI with OpenMP: threads fill a buffer, ranks exchange it, threads sum what came.
 * With "racy", the sum lacks its reduction clause.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <mpi.h>
#include <stdio.h>
#include <string.h>

/* A short message is copied through a shared buffer; a long one takes another path. */
enum { SHORT = 16, LONG = 100000 };

static long sent[LONG], received[LONG];

static long sum_received(int count, int racy)
{
   long sum = 0;
   if (racy) {
#pragma omp parallel for
      for (int i = 0; i < count; i++)
         sum += received[i];
   } else {
#pragma omp parallel for reduction(+ : sum)
      for (int i = 0; i < count; i++)
         sum += received[i];
   }
   return sum;
}

static long exchange(int rank, int count, int racy)
{
#pragma omp parallel
   {
#pragma omp for
      for (int i = 0; i < count; i++)
         sent[i] = i + rank;
#pragma omp master
      MPI_Sendrecv(sent, count, MPI_LONG, 1 - rank, 0, received, count, MPI_LONG, 1 - rank, 0,
                   MPI_COMM_WORLD, MPI_STATUS_IGNORE);
   }
   return sum_received(count, racy);
}

int main(int argc, char **argv)
{
   int provided;
   int rank;
   MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
   MPI_Comm_rank(MPI_COMM_WORLD, &rank);
   int racy = argc > 1 && strcmp(argv[1], "racy") == 0;
   long total = exchange(rank, SHORT, racy) + exchange(rank, LONG, racy);
   MPI_Allreduce(MPI_IN_PLACE, &total, 1, MPI_LONG, MPI_SUM, MPI_COMM_WORLD);
   if (rank == 0)
      printf("%ld\n", total);
   MPI_Finalize();
   return 0;
}
