/* MPI's calls as accesses, and its requests as futures.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_EVENTS_MPI_REQUESTS_H
#define SFGRIND_EVENTS_MPI_REQUESTS_H

#include "tool/valgrind_api.h"

/* `args[0]` is an MpiMessage. */
UWord handle_mpi_message(const UWord *args);

/* To be told of each function that is entered, so that an MPI without wrappers is noticed. */
void mpi_note_function(const HChar *name);
void mpi_report_unseen(void);

#endif
