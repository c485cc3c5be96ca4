/* RULE_UNKNOWN_RUNTIME.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/unknown_runtime.h"
#include "errors/notes.h"
#include "process/mpi_call.h"

static bool doubts_order, doubts_mpi_buffers;

void unknown_runtime_met(DoubtReach reach, const HChar *what)
{
   not_checked("%s", what);
   doubts_order |= reach == DOUBT_ORDER;
   doubts_mpi_buffers |= reach == DOUBT_MPI_BUFFERS;
}

void unknown_runtime_called(const HChar *function)
{
   not_checked("the program calls %s, for which sfgrind has no model", function);
   doubts_order = true;
}

void unknown_runtime_has_layout(const HChar *object)
{
   not_checked("what %s orders: it has a form that sfgrind does not know", object);
   doubts_order = true;
}

bool unknown_runtime_may_explain(const Site *later, const Site *earlier)
{
   return doubts_order
          || (doubts_mpi_buffers
              && (mpi_call_of_stack(later->stack) || mpi_call_of_stack(earlier->stack)));
}
