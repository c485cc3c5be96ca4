/* Following requests by their handles.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/mpi.h"

#include <stdlib.h>

typedef struct {
   Status status;
   int error;
} Result;

/* No rank, tag or error has this value, so it shows which fields the library has set. */
static const uint32_t unset = 0x80A5A5A5;

static int tell_result(const Result *result, uint32_t *status)
{
   for (size_t i = 0; i < STATUS_FIELDS; i++)
      if (result->status.fields[i] != unset)
         status[i] = result->status.fields[i];
   return result->error;
}

static int free_result(Result *result)
{
   free(result);
   return 0;
}

static int decline_to_cancel(void)
{
   return 0;
}

/* Both libraries return one and the same handle for all that they complete at once, such as short
 * sends, and a wait on it could mean any of those. So each after the first is exchanged for a
 * generalised request, which is complete too and has the same status. */
static void make_unique(const Invocation *invocation)
{
   Word request = argument(invocation, 'q');
   Result *result = calloc(1, sizeof *result);
   int is_complete = 0;
   for (size_t i = 0; result && i < STATUS_FIELDS; i++)
      result->status.fields[i] = unset;
   if (result)
      result->error = MPI(Test, request, (Word)&is_complete, (Word)&result->status);
   if (!is_complete)
      free(result);
   else if (!MPI(Grequest_start, (Word)tell_result, (Word)free_result, (Word)decline_to_cancel,
                 (Word)result, request))
      MPI(Grequest_complete, handle_through(invocation, 'q'));
}

void mpi_request_created(const Invocation *invocation, const MpiBuffers *buffers)
{
   if (invocation->call.mode == MODE_NONBLOCKING
       && mpi_tell(ASK_FIND, handle_through(invocation, 'q'), 0, 0))
      make_unique(invocation);
   mpi_tell(TELL_CREATED, invocation->function, (Word)buffers, handle_through(invocation, 'q'));
}

/* A request as it was before the call. */
typedef struct {
   Word handle, number;
} Known;

static void tell_completions(const Invocation *invocation, const Known *known, int count)
{
   const int *flag = (const int *)argument(invocation, 'f');
   const int *indices = (const int *)argument(invocation, 'i');
   const int *index_count = (const int *)argument(invocation, 'j');
   int completed = flag && !*flag ? 0 : index_count ? *index_count : indices ? 1 : count;
   for (int i = 0; i < completed; i++) {
      int index = indices ? indices[i] : i;
      if (index >= 0 && index < count && known[index].number)
         mpi_tell(TELL_COMPLETE, known[index].number,
                  invocation->call.pattern == CALL_WAIT ? COMPLETION_FREES_HANDLE
                                                        : COMPLETION_KEEPS_HANDLE,
                  0);
   }
}

static void tell_outcome(const Invocation *invocation, Outcome outcome, Word handles,
                         const Known *known, int count)
{
   MpiPattern pattern = invocation->call.pattern;
   if (pattern != CALL_START && succeeded(outcome)) {
      tell_completions(invocation, known, count);
      return;
   }
   for (int i = 0; i < count; i++) {
      Word handle = handle_at(handles, i);
      /* A receive that was cut short fails, and is complete all the same. */
      if (pattern == CALL_WAIT)
         mpi_tell(TELL_COMPLETE, known[i].number,
                  handle == known[i].handle ? COMPLETION_IF_PERSISTENT : COMPLETION_FREES_HANDLE,
                  0);
      else if (succeeded(outcome))
         mpi_tell(TELL_STARTED, invocation->function, known[i].number, handle);
   }
}

Outcome mpi_use_requests(const Invocation *invocation)
{
   enum { FEW = 64 };
   bool is_many = has_argument(invocation, 'k');
   int count = is_many ? (int)argument(invocation, 'k') : 1;
   Word given = argument(invocation, 'q');
   Word handles = invocation->call.pattern == CALL_GET_STATUS && !is_many ? (Word)&given : given;
   Known few[FEW], *known = count > FEW ? malloc(count * sizeof *known) : few;
   if (!handles || !known)
      count = 0;
   for (int i = 0; i < count; i++) {
      known[i].handle = handle_at(handles, i);
      known[i].number = mpi_tell(ASK_FIND, known[i].handle, 0, 0);
   }
   Outcome outcome = mpi_proceed(invocation);
   tell_outcome(invocation, outcome, handles, known, count);
   if (known != few)
      free(known);
   return outcome;
}
