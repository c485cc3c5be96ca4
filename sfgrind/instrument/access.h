/* The ways from the client's accesses into history.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_INSTRUMENT_ACCESS_H
#define SFGRIND_INSTRUMENT_ACCESS_H

#include "client/site.h"

/* Called by the instrumented code on a wrong tag. */
void access_missed(Addr address, Site *site);
/* Called by the instrumented code for an access too wide or irregular for the cache. */
void access_uncached(Addr address, Site *site);

/* Called by the instrumented code on entry to a function that tells which thread is running. */
void access_thread_identity(Addr return_address, UWord is_number);

/* False if the access does not count. */
bool access_describe(Access *access, Addr address, Site *site);

#endif
