/* The little of MPI that mock_library.c has and mock_program.c uses.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_TESTS_MPI_MOCK_H
#define SFGRIND_TESTS_MPI_MOCK_H

/* Open MPI's constants and handles, unless the command line has others. */
#ifndef PROC_NULL
#define PROC_NULL (-2)
#endif
#ifndef HANDLE
#define HANDLE long
#endif

typedef HANDLE Handle;

/* The second is two ints with a gap of one between them. */
enum { INT = 1, SPACED_PAIR };

int PMPI_Init(void);
int PMPI_Irecv(void *buffer, int count, Handle type, int source, int tag, Handle communicator,
               Handle *request);
int PMPI_Send(const void *buffer, int count, Handle type, int to, int tag, Handle communicator);
int PMPI_Wait(Handle *request, void *status);
int PMPIX_Complete_all(void);

/* What mock_library.c leaves to a library beneath it, as Open MPI 6 does to libopen_mpi.so. */
void ompi_progress(void);

#endif
