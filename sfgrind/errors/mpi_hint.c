/* Hints in MPI's words.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/mpi_hint.h"
#include "errors/describe.h"
#include "errors/place.h"
#include "process/mpi_call.h"

bool mpi_hint(Diagnosis *diagnosis, const Race *race)
{
   const Task *request = race->earlier.strand->task, *other = race->current.strand->task;
   if (!task_is_mpi_request(request))
      return false;
   Phrase name = describe_task(request);
   Phrase before = place_text(task_is_mpi_request(other) ? other->where : race->current.stack);
   if (task_is_mpi_request(other))
      other = other->parent;
   if (other == request->parent && !request->got)
      HINT(diagnosis,
           "%s is still pending: an MPI_Wait or a successful MPI_Test of it before %s "
           "would order them.",
           name.text, before.text);
   else if (other == request->parent)
      HINT(diagnosis, "Another task waited for %s, and nothing orders that wait before %s.",
           name.text, before.text);
   else
      HINT(diagnosis,
           "%s was started by %s, and nothing orders its MPI_Wait or MPI_Test before %s: "
           "put a barrier or a join between the two.",
           name.text, describe_task(request->parent).text, before.text);
   return true;
}
