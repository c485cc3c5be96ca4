/* What the files that translate MPI share. None of them needs an MPI's header.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PRELOAD_MPI_H
#define SFGRIND_PRELOAD_MPI_H

#include "preload/wrap.h"
#include "process/mpi_terms.h"

#pragma GCC visibility push(hidden)

enum { MOST_MPI_ARGUMENTS = 14, MPI_UNDEFINED = -32766 };

/* An MPI function returns one or the other, and this structure comes back in both registers. */
typedef struct {
   Word word;
   double real;
} Outcome;

typedef struct {
   Word function;
   Word arg[MOST_MPI_ARGUMENTS];
   MpiCall call;
} Invocation;

/* Four times the largest MPI_Status that is known, the standard ABI's. */
enum { STATUS_FIELDS = 32 };
typedef struct {
   _Alignas(Word) uint32_t fields[STATUS_FIELDS];
} Status;

/* The two binary interfaces differ in these. */
typedef struct {
   size_t handle_size;
   Word message_no_proc;
   int any_source, proc_null, root, cartesian, graph, distributed_graph, first_combiner, order_c,
      distribute_block;
} Abi;

#define MPI_FUNCTIONS(EACH) \
   EACH(Cart_shift) \
   EACH(Cartdim_get) \
   EACH(Comm_rank) \
   EACH(Comm_remote_size) \
   EACH(Comm_size) \
   EACH(Comm_test_inter) \
   EACH(Dist_graph_neighbors_count) \
   EACH(Get_count) \
   EACH(Get_version) \
   EACH(Graph_neighbors_count) \
   EACH(Grequest_complete) \
   EACH(Grequest_start) \
   EACH(Test) \
   EACH(Topo_test) \
   EACH(Type_create_struct) \
   EACH(Type_free) \
   EACH(Type_get_contents) \
   EACH(Type_get_envelope) \
   EACH(Type_get_extent) \
   EACH(Type_get_true_extent) \
   EACH(Type_size)

#define MPI_FUNCTION_FIELD(name) Word name;
typedef struct {
   Abi abi;
   MPI_FUNCTIONS(MPI_FUNCTION_FIELD)
   Word Type_get_contents_c, Type_get_envelope_c; /* 0 before MPI 4 */
} Library;

/* mpi_library.c */

extern Library mpi;
/* Fills that in from the library that holds the function. False if it is of an unknown kind. */
bool mpi_find_library(Word function);
/* Yields `holds`. If that is false, the library is not what its kind was taken to be: that is said,
 * and the races of MPI's buffers are in doubt from then on. */
bool mpi_confirm(bool holds, const char *otherwise);
#define MPI_CONFIRM(holds, what) \
   mpi_confirm(holds, "MPI's buffers: the library's " what " are not those that sfgrind knows")
/* Goes past the wrapper. */
Outcome mpi_invoke(Word function, const Word *arg);

INLINE int mpi_query(Word function, const Word *arg)
{
   return (int)mpi_invoke(function, arg).word;
}
#define MPI(name, ...) mpi_query(mpi.name, (Word[MOST_MPI_ARGUMENTS]){__VA_ARGS__})

INLINE Word mpi_tell(MpiMessage message, Word a, Word b, Word c)
{
   return request4(REQUEST_MPI, message, a, b, c);
}

/* The index of the first argument with that letter, or -1. */
INLINE int argument_index(const Invocation *invocation, char letter)
{
   for (int i = 0; invocation->call.signature[i]; i++)
      if (invocation->call.signature[i] == letter)
         return i;
   return -1;
}

INLINE bool has_argument(const Invocation *invocation, char letter)
{
   return argument_index(invocation, letter) >= 0;
}

/* 0 if there is none. */
INLINE Word argument(const Invocation *invocation, char letter)
{
   int index = argument_index(invocation, letter);
   return index < 0 ? 0 : invocation->arg[index];
}

INLINE Word as_handle(Word word)
{
   return mpi.abi.handle_size == sizeof word ? word : (uint32_t)word;
}

INLINE Word handle_at(Word array, long index)
{
   return mpi.abi.handle_size == sizeof(Word) ? ((const Word *)array)[index]
                                              : ((const uint32_t *)array)[index];
}

/* The handle to which an argument points, or 0. */
INLINE Word handle_through(const Invocation *invocation, char letter)
{
   Word pointer = argument(invocation, letter);
   return pointer ? handle_at(pointer, 0) : 0;
}

INLINE long number_at(Word array, long index, bool is_large)
{
   return is_large ? ((const long *)array)[index] : ((const int *)array)[index];
}

/* MPI_IN_PLACE and MPI_STATUS_IGNORE are small integers, which each library chooses for itself. */
INLINE bool is_no_address(Word pointer)
{
   enum { PAGE = 4096 };
   return pointer + PAGE < 2 * PAGE;
}

INLINE bool succeeded(Outcome outcome)
{
   return (int)outcome.word == 0;
}

/* mpi.c: makes the program's call. */
Outcome mpi_proceed(const Invocation *invocation);

/* mpi_datatype.c */

typedef struct {
   MpiLayout layout;
   Word extent;
} Datatype;

/* The caller frees the layout's spans. */
Datatype datatype_decode(Word handle);
void layout_add_bytes(MpiLayout *layout, Word start, Word size);
void layout_add(MpiLayout *layout, Word start, long count, const Datatype *type);

/* mpi_buffers.c: makes a call that has buffers. */
Outcome mpi_transfer(Invocation *invocation);

/* mpi_handles.c */

/* Tells of the request that the call has just returned. */
void mpi_request_created(const Invocation *invocation, const MpiBuffers *buffers);
/* Makes a call that starts, tests or waits for requests. */
Outcome mpi_use_requests(const Invocation *invocation);

#pragma GCC visibility pop

#endif
