/* An MPI of one rank whose messages are empty. Macros make it differ from Open MPI.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "mock.h"

#ifndef STANDARD
#define STANDARD 5
#endif
#ifndef STANDARD_ABI
#define STANDARD_ABI (-1)
#endif
#ifndef VECTOR
#define VECTOR 3
#endif
#ifndef STRIDE
#define STRIDE 2
#endif

static int idle(void)
{
   return 0;
}

#define IDLE(name) int PMPI_##name(void) __attribute__((alias("idle")))
IDLE(Cart_shift);
IDLE(Cartdim_get);
IDLE(Comm_rank);
IDLE(Comm_remote_size);
IDLE(Comm_size);
IDLE(Comm_test_inter);
IDLE(Dist_graph_neighbors_count);
IDLE(Get_count);
IDLE(Graph_neighbors_count);
IDLE(Grequest_complete);
IDLE(Grequest_start);
IDLE(Test);
IDLE(Topo_test);
IDLE(Type_free);

int PMPI_Init(void)
{
   return 0;
}

int PMPIX_Complete_all(void)
{
   return 0;
}

int PMPI_Get_version(int *major)
{
   *major = STANDARD;
   return 0;
}

int PMPI_Abi_get_version(int *major)
{
   *major = STANDARD_ABI;
   return 0;
}

int PMPI_Type_create_struct(int count, void *lengths, void *offsets, void *types, Handle *made)
{
   *made = SPACED_PAIR + 1;
   return 0;
}

int PMPI_Type_size(Handle type, int *size)
{
   *size = (type == INT ? 1 : 2) * (int)sizeof(int);
   return 0;
}

int PMPI_Type_get_extent(Handle type, long *start, long *extent)
{
   *start = 0;
   *extent = (type == INT ? 1 : 3) * (long)sizeof(int);
   return 0;
}

int PMPI_Type_get_true_extent(Handle type, long *start, long *extent)
{
   return PMPI_Type_get_extent(type, start, extent);
}

int PMPI_Type_get_envelope(Handle type, int *integers, int *addresses, int *types, int *combiner)
{
   *integers = type == INT ? 0 : 3;
   *addresses = 0;
   *types = type != INT;
   *combiner = type == INT ? 0 : VECTOR;
   return 0;
}

int PMPI_Type_get_contents(Handle type, int most_integers, int most_addresses, int most_types,
                           int *integers, long *addresses, Handle *types)
{
   integers[0] = 2;
   integers[1] = 1;
   integers[2] = STRIDE;
   *types = INT;
   return 0;
}

int PMPI_Irecv(void *buffer, int count, Handle type, int source, int tag, Handle communicator,
               Handle *request)
{
   static Handle requests;
   *request = ++requests;
   return 0;
}

int PMPI_Send(const void *buffer, int count, Handle type, int to, int tag, Handle communicator)
{
   ompi_progress();
   return 0;
}

int PMPI_Wait(Handle *request, void *status)
{
   *request = 0;
   return 0;
}
