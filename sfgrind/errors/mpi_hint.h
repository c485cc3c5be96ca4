/* The wait that an MPI request lacks.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ERRORS_MPI_HINT_H
#define SFGRIND_ERRORS_MPI_HINT_H

#include "errors/diagnosis.h"

/* False, and no hint, unless the earlier access is a request's. */
bool mpi_hint(Diagnosis *diagnosis, const Race *race);

#endif
