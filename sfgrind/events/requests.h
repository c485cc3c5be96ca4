/* Client requests: those of sfgrind.h and valgrind.h, other tools', and the preload's.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_EVENTS_REQUESTS_H
#define SFGRIND_EVENTS_REQUESTS_H

#include "port/host.h"
#include "tool/valgrind_api.h"

void requests_register(void);

/* Called by the instrumented code for this tool's own requests, which spares a trip through
 * Valgrind's scheduler. */
UWord request_from_code(UWord *args);

/* In preload_requests.c and its kin. `args[0]` is the request. */
UWord handle_preload_request(const UWord *args);
UWord handle_openmp_request(const UWord *args);
UWord handle_tbb_request(const UWord *args);

/* In foreign_requests.c: Helgrind's and DRD's. False leaves the program its default answer. */
bool handle_foreign_request(const UWord *args, UWord *result);

enum { LARGEST_BENIGN_RANGE = 1 << 30 };

/* The running task has just begun, or is about to end, in the function that made the request. */
void request_task_began(void);

#endif
