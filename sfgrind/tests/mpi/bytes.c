/* Which bytes each call reads and writes, on two ranks. The program races with every call on
 * purpose, and prints the bytes on which it must; the test compares them with the tool's trace.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "sfgrind.h"

#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Open MPI 5 has these of MPI 4, but calls itself MPI 3. */
#if MPI_VERSION >= 4 || OMPI_MAJOR_VERSION >= 5
#define PERSISTENT(name) MPI_##name##_init
#else
#include <mpi-ext.h>
#define PERSISTENT(name) MPIX_##name##_init
#endif

enum { INTS = 12, TYPE_BYTES = 1024, TYPE_ORIGIN = 128 };

static int rank;
static int *data; /* fresh for each call */
static MPI_Request request;

static void expect_race(const void *byte, int line)
{
   VALGRIND_PRINTF("expected: 0x%lX line %d\n", (unsigned long)byte, line);
}

/* A read of an int's first byte shows a write; a write of its second shows any access. */
static void probe(void *unused)
{
   static volatile char sink;
   (void)unused;
   for (int i = 0; i < INTS; i++) {
      volatile char *bytes = (volatile char *)&data[i];
      sink = (char)(sink + bytes[0]);
      bytes[1] = 0;
   }
}

/* A picture has a letter for each int that is read or written. */
static void renew(const char *on_first, const char *on_second, int line)
{
   const char *picture = rank ? on_second : on_first;
   data = calloc(INTS, sizeof *data);
   for (int i = 0; picture[i]; i++) {
      if (picture[i] == 'w')
         expect_race(&data[i], line);
      if (picture[i] != '.')
         expect_race((char *)&data[i] + 1, line);
   }
}

static void probe_until_complete(void)
{
   probe(NULL);
   MPI_Wait(&request, MPI_STATUS_IGNORE);
   memset(data, 0, INTS * sizeof *data);
}

#define BLOCKING(on_first, on_second, call) \
   renew(on_first, on_second, __LINE__); \
   SFGRIND_SPAWN_CALL(probe, NULL); \
   call; \
   SFGRIND_SYNC()

#define PENDING(on_first, on_second, call) \
   renew(on_first, on_second, __LINE__); \
   call; \
   probe_until_complete()

#define COLLECTIVE(on_first, on_second, Name, name, ...) \
   BLOCKING(on_first, on_second, MPI_##Name(__VA_ARGS__)); \
   PENDING(on_first, on_second, MPI_I##name(__VA_ARGS__, &request)); \
   PENDING(on_first, on_second, \
           (PERSISTENT(Name)(__VA_ARGS__, MPI_INFO_NULL, &request), MPI_Start(&request))); \
   MPI_Request_free(&request)

#define WORLD MPI_COMM_WORLD
#define INT MPI_INT
#define IGNORE MPI_STATUS_IGNORE
#define AT_ROOT(value, otherwise) (rank ? (otherwise) : (value))

static const int counts[] = {1, 2}, places[] = {3, 0}, ones[] = {1, 1}, byte_places[] = {8, 0};

static void point_to_point(void)
{
   int other = 1 - rank;
   BLOCKING("rr", "ww",
            rank ? MPI_Recv(data, 5, INT, 0, 0, WORLD, IGNORE)
                 : MPI_Ssend(data, 2, INT, 1, 0, WORLD));
   PENDING("rr", "wwwww",
           rank ? MPI_Irecv(data, 5, INT, 0, 0, WORLD, &request)
                : MPI_Isend(data, 2, INT, 1, 0, WORLD, &request));
   BLOCKING("r.w", "r.w",
            MPI_Sendrecv(data, 1, INT, other, 0, data + 2, 3, INT, other, 0, WORLD, IGNORE));
   BLOCKING("rr", "ww",
            MPI_Sendrecv_replace(data, 2, INT, rank ? MPI_PROC_NULL : 1, 0,
                                 rank ? 0 : MPI_PROC_NULL, 0, WORLD, IGNORE));
   PENDING("", "", MPI_Irecv(data, 5, INT, MPI_PROC_NULL, 0, WORLD, &request));
   MPI_Message message = MPI_MESSAGE_NO_PROC;
   PENDING("", "", MPI_Imrecv(data, 5, INT, &message, &request));
   PENDING("r", "w",
           rank ? (MPI_Mprobe(0, 0, WORLD, &message, IGNORE),
                   MPI_Imrecv(data, 1, INT, &message, &request))
                : MPI_Issend(data, 1, INT, 1, 0, WORLD, &request));
#if MPI_VERSION >= 4
   PENDING("r.w", "r.w",
           MPI_Isendrecv_c(data, 1, INT, other, 0, data + 2, 1, INT, other, 0, WORLD, &request));
#endif
}

static void local_calls(void)
{
   int position = sizeof(int);
   BLOCKING("rr..ww", "rr..ww", MPI_Pack(data, 2, INT, data + 3, 32, &position, WORLD));
   position = sizeof(int);
   BLOCKING("ww..rr", "ww..rr", MPI_Unpack(data + 3, 32, &position, data, 2, INT, WORLD));
   BLOCKING("rr.ww", "rr.ww", MPI_Reduce_local(data, data + 3, 2, INT, MPI_SUM));
   MPI_File file;
   MPI_File_open(MPI_COMM_SELF, rank ? "second.data" : "first.data",
                 MPI_MODE_CREATE | MPI_MODE_RDWR | MPI_MODE_DELETE_ON_CLOSE, MPI_INFO_NULL, &file);
   BLOCKING("rrr", "rrr", MPI_File_write(file, data, 3, INT, IGNORE));
   BLOCKING("ww", "ww", MPI_File_read_at_all(file, 4, data, 2, INT, IGNORE));
   MPI_File_close(&file);
}

static void moving_collectives(void)
{
   const MPI_Datatype types[] = {INT, INT};
   COLLECTIVE("rr", "ww", Bcast, bcast, data, 2, INT, 0, WORLD);
   COLLECTIVE("r.ww", "r", Gather, gather, data, 1, INT, data + 2, 1, INT, 0, WORLD);
   COLLECTIVE("...w", "r", Gather, gather, AT_ROOT(MPI_IN_PLACE, data), 1, INT, data + 2, 1, INT, 0,
              WORLD);
   COLLECTIVE("r..ww.w", "rr", Gatherv, gatherv, data, counts[rank], INT, data + 3,
              AT_ROOT(counts, NULL), AT_ROOT(places, NULL), INT, 0, WORLD);
   COLLECTIVE("rr.w", "...w", Scatter, scatter, data, 1, INT, data + 3, 1, INT, 0, WORLD);
   COLLECTIVE("rr", ".....ww", Scatterv, scatterv, data, counts, places, INT,
              AT_ROOT(MPI_IN_PLACE, data + 5), counts[rank], INT, 0, WORLD);
   COLLECTIVE("r.ww", "r.ww", Allgather, allgather, data, 1, INT, data + 2, 1, INT, WORLD);
   COLLECTIVE("ww.r", "rr.w", Allgatherv, allgatherv, MPI_IN_PLACE, 0, MPI_DATATYPE_NULL, data,
              counts, places, INT, WORLD);
   COLLECTIVE("rr.ww", "rr.ww", Alltoall, alltoall, data, 1, INT, data + 3, 1, INT, WORLD);
   COLLECTIVE("r..r.w..w", "r..r.w..w", Alltoallv, alltoallv, data, ones, places, INT, data + 5,
              ones, places, INT, WORLD);
   COLLECTIVE("r.r..w.w", "r.r..w.w", Alltoallw, alltoallw, data, ones, byte_places, types,
              data + 5, ones, byte_places, types, WORLD);
#if MPI_VERSION >= 4
   BLOCKING("ww.r", "rr.w",
            MPI_Allgatherv_c(MPI_IN_PLACE, 0, INT, data, (MPI_Count[]){1, 2}, (MPI_Aint[]){3, 0},
                             INT, WORLD));
#endif
}

static void reductions(void)
{
   COLLECTIVE("rr.ww", "rr", Reduce, reduce, data, data + 3, 2, INT, MPI_SUM, 0, WORLD);
   COLLECTIVE("ww", "ww", Allreduce, allreduce, MPI_IN_PLACE, data, 2, INT, MPI_SUM, WORLD);
   COLLECTIVE("r.w", "r.w", Scan, scan, data, data + 2, 1, INT, MPI_SUM, WORLD);
   COLLECTIVE("r", "r.w", Exscan, exscan, data, data + 2, 1, INT, MPI_SUM, WORLD);
   COLLECTIVE("rrr.w", "rrr.ww", Reduce_scatter, reduce_scatter, data, data + 4, counts, INT,
              MPI_SUM, WORLD);
   COLLECTIVE("wr", "wr", Reduce_scatter_block, reduce_scatter_block, MPI_IN_PLACE, data, 1, INT,
              MPI_SUM, WORLD);
}

static void other_communicators(void)
{
   MPI_Comm line, arrow, graph, two_groups;
   const MPI_Datatype types[] = {INT, INT};
   const MPI_Aint wide_places[] = {8, 0};
   int other = 1 - rank;
   MPI_Cart_create(WORLD, 1, (int[]){2}, (int[]){0}, 0, &line);
   COLLECTIVE("r..w", "r.w", Neighbor_allgather, neighbor_allgather, data, 1, INT, data + 2, 1, INT,
              line);
   COLLECTIVE("r....w", "..r....w", Neighbor_alltoallw, neighbor_alltoallw, data, ones, wide_places,
              types, data + 5, ones, wide_places, types, line);
   MPI_Dist_graph_create_adjacent(WORLD, rank, &other, ones, other, &other, ones, MPI_INFO_NULL, 0,
                                  &arrow);
   COLLECTIVE("rr", "...ww", Neighbor_alltoall, neighbor_alltoall, data, 2, INT, data + 3, 2, INT,
              arrow);
   MPI_Graph_create(WORLD, 2, (int[]){1, 2}, (int[]){1, 0}, 0, &graph);
   COLLECTIVE("r....w", "r....w", Neighbor_allgatherv, neighbor_allgatherv, data, 1, INT, data + 2,
              ones, places, INT, graph);
   MPI_Intercomm_create(MPI_COMM_SELF, 0, WORLD, other, 0, &two_groups);
   COLLECTIVE("..w", "r", Gather, gather, data, 1, INT, data + 2, 1, INT, AT_ROOT(MPI_ROOT, 0),
              two_groups);
}

/* MPI itself shows which bytes two elements of the type have, by unpacking them. */
static void check_type(MPI_Datatype type, int line)
{
   static char packed[TYPE_BYTES];
   char *bytes = calloc(TYPE_BYTES, 1);
   int size, position = 0;
   memset(packed, 1, sizeof packed);
   MPI_Type_size(type, &size);
   MPI_Unpack(packed, 2 * size, &position, bytes + TYPE_ORIGIN, 2, type, MPI_COMM_SELF);
   for (int i = 0; i < TYPE_BYTES; i++)
      if (bytes[i])
         expect_race(&bytes[i], line);
   MPI_Irecv(bytes + TYPE_ORIGIN, 2, type, 0, 0, MPI_COMM_SELF, &request);
   memset(bytes, 0, TYPE_BYTES);
   MPI_Send(packed, 2 * size, MPI_PACKED, 0, 0, MPI_COMM_SELF);
   MPI_Wait(&request, IGNORE);
}

#define TYPE(constructor, ...) \
   MPI_Type_##constructor(__VA_ARGS__, &type); \
   MPI_Type_commit(&type); \
   check_type(type, __LINE__)

static void datatypes(void)
{
   MPI_Datatype type, holed;
   const MPI_Aint offsets[] = {41, -7};
   const int sizes[] = {5, 4, 3}, grid[] = {2, 2, 1};
   const int kinds[] = {MPI_DISTRIBUTE_CYCLIC, MPI_DISTRIBUTE_BLOCK, MPI_DISTRIBUTE_NONE};
   const int usual[] = {MPI_DISTRIBUTE_DFLT_DARG, MPI_DISTRIBUTE_DFLT_DARG,
                        MPI_DISTRIBUTE_DFLT_DARG};
   const int chosen[] = {2, 3, MPI_DISTRIBUTE_DFLT_DARG};
   check_type(MPI_SHORT_INT, __LINE__);
   check_type(MPI_DOUBLE_INT, __LINE__);
   TYPE(vector, 2, 1, 2, MPI_CHAR);
   holed = type;
   TYPE(dup, holed);
   TYPE(contiguous, 3, holed);
   TYPE(vector, 3, 2, -3, holed);
   TYPE(create_hvector, 3, 2, 11, holed);
   TYPE(indexed, 2, counts, places, holed);
   TYPE(create_hindexed, 2, counts, offsets, holed);
   TYPE(create_indexed_block, 2, 2, places, holed);
   TYPE(create_hindexed_block, 2, 2, offsets, holed);
   TYPE(create_struct, 2, counts, offsets, (MPI_Datatype[]){MPI_DOUBLE, holed});
   TYPE(create_resized, holed, -2, 9);
   for (int i = 0; i < 2; i++) {
      int order = i ? MPI_ORDER_C : MPI_ORDER_FORTRAN;
      TYPE(create_subarray, 3, sizes, (int[]){2, 3, 1}, (int[]){1, 0, 2}, order, holed);
      TYPE(create_darray, 4, 1 + rank, 3, sizes, kinds, i ? usual : chosen, grid, order, holed);
   }
#if MPI_VERSION >= 4
   const MPI_Count large[] = {5, 4, 3};
   TYPE(vector_c, 3, 2, 4, holed);
   TYPE(create_struct_c, 2, (MPI_Count[]){1, 2}, (MPI_Count[]){41, 3},
        (MPI_Datatype[]){MPI_DOUBLE, holed});
   TYPE(create_subarray_c, 3, large, (MPI_Count[]){2, 3, 1}, (MPI_Count[]){1, 0, 2}, MPI_ORDER_C,
        holed);
   TYPE(create_darray_c, 4, 1 + rank, 3, large, kinds, chosen, grid, MPI_ORDER_C, holed);
#endif
}

static void add(void *from, void *to, int *count, MPI_Datatype *type)
{
   (void)type;
   for (int i = 0; i < *count; i++)
      ((int *)to)[i] += ((int *)from)[i];
}

/* The operation runs within the wait, and is not the program touching its buffer. */
static void own_operation(void)
{
   MPI_Op operation;
   MPI_Op_create(add, 1, &operation);
   PENDING("r.w", "r.w", MPI_Iallreduce(data, data + 2, 1, INT, operation, WORLD, &request));
}

int main(int argc, char **argv)
{
   MPI_Init(&argc, &argv);
   MPI_Comm_rank(WORLD, &rank);
   point_to_point();
   local_calls();
   moving_collectives();
   reductions();
   other_communicators();
   datatypes();
   own_operation();
   MPI_Finalize();
   return 0;
}
