/* Sends from two threads, then writes the buffer of a pending receive, once.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "mock.h"

int buffer[3];

int main(int argc, char **argv)
{
   Handle request;
   PMPI_Init();
#pragma omp parallel num_threads(2)
   PMPI_Send(buffer, 1, INT, PROC_NULL, 0, 0);
   PMPI_Irecv(buffer, 1, SPACED_PAIR, 0, 0, 0, &request);
   if (argc > 1)
      PMPIX_Complete_all();
   buffer[0] = 1;
   PMPI_Wait(&request, 0);
   buffer[2] = 1;
   return 0;
}
