/* What the tool and the preload say to each other about MPI. This header is free of Valgrind.
 *
 * The preload may call MPI, so it works out which bytes a call touches. The tool knows the
 * functions' names, and keeps the requests.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PROCESS_MPI_TERMS_H
#define SFGRIND_PROCESS_MPI_TERMS_H

#include "port/port.h"

typedef enum {
   /* These have buffers. */
   CALL_POINT_TO_POINT,
   CALL_BROADCAST,
   CALL_GATHER,
   CALL_SCATTER,
   CALL_ALLGATHER,
   CALL_ALLTOALL,
   CALL_NEIGHBOR_ALLGATHER,
   CALL_NEIGHBOR_ALLTOALL,
   CALL_REDUCE,
   CALL_ALLREDUCE,
   CALL_EXSCAN,
   CALL_REDUCE_SCATTER,
   CALL_PACK,
   CALL_UNPACK,

   CALL_START,
   CALL_WAIT,
   CALL_GET_STATUS,
   CALL_FREE_REQUEST,
   CALL_CREATE_OPERATION,
   CALL_FINALIZE
} MpiPattern;

typedef enum { MODE_BLOCKING, MODE_NONBLOCKING, MODE_PERSISTENT } MpiMode;

/* A signature has a letter for each argument:
 *   S R B  a buffer that is sent, received into, or both. These describe the last one named:
 *          n a count, N one for each process, D displacements, t a datatype, T one for each process
 *   d s r  the destination, the source, the root      c  the communicator    o  an operation
 *   m      a matched message       p  a position in packed data              u  a status
 *   q      requests, k how many    f  whether they are complete
 *   i      the indices of those that are, j how many                         .  anything else */
typedef struct {
   char signature[16];
   MpiPattern pattern;
   MpiMode mode;
   bool has_large_counts;
} MpiCall;

/* Bytes, in no order. Within a datatype they are offsets, which may wrap around. */
typedef struct {
   Range *spans;
   size_t count, capacity;
   bool is_incomplete;
} MpiLayout;

typedef struct {
   MpiLayout read, written;
} MpiBuffers;

/* The first argument of REQUEST_MPI. A request's number, unlike its handle, is never reused. */
typedef enum {
   ASK_IS_USERS_CODE, /* address */
   ASK_IDENTIFY,      /* function, MpiCall to fill -> whether it has a model */
   ASK_IS_CHECKED,    /* -> whether a blocking call's accesses could race */
   ASK_IS_OPERATION,  /* handle -> whether the program made it */
   ASK_FIND,          /* handle -> number, or 0 */
   TELL_OPERATION,    /* handle */
   TELL_ACCESS,       /* function, MpiBuffers */
   TELL_CREATED,      /* function, MpiBuffers, handle; a non-blocking one starts too */
   TELL_STARTED,      /* function, number, the handle that it has now */
   TELL_COMPLETE,     /* number, Completion */
   TELL_FREED,        /* number */
   TELL_FINALIZED,
   TELL_NOT_CHECKED /* text */
} MpiMessage;

typedef enum {
   COMPLETION_KEEPS_HANDLE,
   COMPLETION_FREES_HANDLE, /* unless it is persistent */
   COMPLETION_IF_PERSISTENT /* the wait failed, and the handle is as it was */
} Completion;

#endif
