/* A ring of ranks smooths an array. With "late", the wait comes after the edges have been used.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <mpi.h>
#include <stdio.h>
#include <string.h>

enum { CELLS = 64, STEPS = 5 };

static double cells[CELLS + 2], next[CELLS + 2];

static void step(int left, int right, int waits_late)
{
   MPI_Request requests[4];
   MPI_Status statuses[4];
   MPI_Irecv(&cells[0], 1, MPI_DOUBLE, left, 0, MPI_COMM_WORLD, &requests[0]);
   MPI_Irecv(&cells[CELLS + 1], 1, MPI_DOUBLE, right, 1, MPI_COMM_WORLD, &requests[1]);
   MPI_Isend(&cells[CELLS], 1, MPI_DOUBLE, right, 0, MPI_COMM_WORLD, &requests[2]);
   MPI_Isend(&cells[1], 1, MPI_DOUBLE, left, 1, MPI_COMM_WORLD, &requests[3]);
#pragma omp parallel for num_threads(2)
   for (int i = 2; i < CELLS; i++)
      next[i] = (cells[i - 1] + cells[i + 1]) / 2;
   if (!waits_late)
      MPI_Waitall(4, requests, statuses);
   next[1] = (cells[0] + cells[2]) / 2;                     // RACE
   next[CELLS] = (cells[CELLS - 1] + cells[CELLS + 1]) / 2; // RACE
   if (waits_late)
      MPI_Waitall(4, requests, statuses);
   memcpy(cells, next, sizeof cells);
}

int main(int argc, char **argv)
{
   int level, rank, ranks;
   MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &level);
   MPI_Comm_rank(MPI_COMM_WORLD, &rank);
   MPI_Comm_size(MPI_COMM_WORLD, &ranks);
   cells[1] = 1024 * (rank + 1);
   for (int i = 0; i < STEPS; i++)
      step((rank + ranks - 1) % ranks, (rank + 1) % ranks, argc > 1);
   double sum = 0;
   for (int i = 1; i <= CELLS; i++)
      sum += cells[i];
   MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
   if (rank == 0)
      printf("%g\n", sum);
   MPI_Finalize();
   return 0;
}
