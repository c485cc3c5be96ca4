/* One wrapper for all of MPI's C functions, since each wrapper slows every program's start. The
 * Fortran bindings of Open MPI and MPICH call those functions too.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/mpi.h"

static PER_THREAD bool is_inside_mpi;

/* MPI may run the operation of a pending reduction, on the pending buffer, within any later call.
 */
static bool operations_may_run;

static void note_operation(const Invocation *invocation)
{
   if (operations_may_run || invocation->call.mode == MODE_BLOCKING
       || !has_argument(invocation, 'o')
       || !mpi_tell(ASK_IS_OPERATION, as_handle(argument(invocation, 'o')), 0, 0))
      return;
   operations_may_run = true;
   mpi_tell(TELL_NOT_CHECKED,
            (Word) "the functions that MPI calls back, once a non-blocking reduction has used one",
            0, 0);
}

Outcome mpi_proceed(const Invocation *invocation)
{
   bool ignores = operations_may_run;
   if (ignores)
      request(VG_USERREQ__SFGRIND_IGNORE_BEGIN);
   Outcome outcome = mpi_invoke(invocation->function, invocation->arg);
   if (ignores)
      request(VG_USERREQ__SFGRIND_IGNORE_END);
   return outcome;
}

static Outcome dispatch(Invocation *invocation)
{
   if (!mpi_tell(ASK_IDENTIFY, invocation->function, (Word)&invocation->call, 0)
       || !mpi_find_library(invocation->function))
      return mpi_proceed(invocation);
   Outcome outcome;
   switch (invocation->call.pattern) {
   case CALL_START:
   case CALL_WAIT:
   case CALL_GET_STATUS:
      return mpi_use_requests(invocation);
   case CALL_FREE_REQUEST:
      mpi_tell(TELL_FREED, mpi_tell(ASK_FIND, handle_through(invocation, 'q'), 0, 0), 0, 0);
      return mpi_proceed(invocation);
   case CALL_CREATE_OPERATION:
      outcome = mpi_proceed(invocation);
      if (succeeded(outcome))
         mpi_tell(TELL_OPERATION, handle_through(invocation, 'o'), 0, 0);
      return outcome;
   case CALL_FINALIZE:
      outcome = mpi_proceed(invocation);
      mpi_tell(TELL_FINALIZED, 0, 0, 0);
      return outcome;
   default:
      note_operation(invocation);
      return mpi_transfer(invocation);
   }
}

/* MPI's calls of its own functions are left alone; those of the program's callbacks are not. */
static Outcome intercept(Invocation *invocation, Word caller)
{
   bool was_inside = is_inside_mpi;
   if (was_inside && !mpi_tell(ASK_IS_USERS_CODE, caller, 0, 0))
      return mpi_invoke(invocation->function, invocation->arg);
   is_inside_mpi = true;
   Outcome outcome = dispatch(invocation);
   is_inside_mpi = was_inside;
   return outcome;
}

#define WRAP_MPI(soname) \
   Outcome I_WRAP_SONAME_FNNAME_ZZ(soname, PMPIZa)(Word a, Word b, Word c, Word d, Word e, Word f, \
                                                   Word g, Word h, Word i, Word j, Word k, Word l, \
                                                   Word m, Word n) \
   { \
      OrigFn original; \
      VALGRIND_GET_ORIG_FN(original); \
      Invocation invocation = {.function = original.nraddr, \
                               .arg = {a, b, c, d, e, f, g, h, i, j, k, l, m, n}}; \
      return intercept(&invocation, (Word)__builtin_return_address(0)); \
   }

WRAP_MPI(libmpiZdsoZa)
WRAP_MPI(libmpichZdsoZa)
