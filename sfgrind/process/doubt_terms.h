/* The words in which the preload and the tool speak of a runtime that is not understood.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PROCESS_DOUBT_TERMS_H
#define SFGRIND_PROCESS_DOUBT_TERMS_H

/* Which conflicts it may be the cause of: any, or those with an MPI call on one side. */
typedef enum { DOUBT_ORDER, DOUBT_MPI_BUFFERS } DoubtReach;

#endif
