/* MPI's functions, known by their names.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PROCESS_MPI_CALL_H
#define SFGRIND_PROCESS_MPI_CALL_H

#include "model/task.h"
#include "process/mpi_terms.h"
#include "tool/valgrind_api.h"

typedef enum {
   FUNCTION_PLAIN, /* it takes no buffer */
   FUNCTION_MODELLED,
   FUNCTION_ONE_SIDED,
   FUNCTION_UNMODELLED,
   FUNCTION_EXTENSION /* of one library, and unknown: it may complete a request */
} MpiFunctionKind;

typedef struct {
   const HChar *name; /* "MPI_Irecv" */
   MpiFunctionKind kind;
   MpiCall call;
} MpiFunction;

/* Of a function that the preload wraps. */
const MpiFunction *mpi_function_at(Addr entry);

/* The running thread's stack as if the program had called the function itself, with no wrapper or
 * Fortran binding between them. */
ExeContext *mpi_stack_of_call(Addr entry);
/* The function's name if the stack is one of those; else, and for NULL, NULL. */
const HChar *mpi_call_of_stack(ExeContext *stack);

static inline bool task_is_mpi_request(const Task *task)
{
   return task->kind == TASK_FUTURE && mpi_call_of_stack(task->where);
}

#endif
