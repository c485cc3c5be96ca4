/* The ways from the client's accesses into history.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_INSTRUMENT_ACCESS_H
#define SFGRIND_INSTRUMENT_ACCESS_H

#include "history/history.h"
#include "process/site.h"

/* What the instrumented code calls for a site. */
typedef void AccessHelper(Addr address, UWord site_id);
AccessHelper *access_helper_for(const Site *site);
/* And at a gate. `closed` has a bit for each byte of its operand that does not pass. */
void access_through_gate(Addr address, Site *site, UWord closed, const UInt *loaded);

/* False if the access does not count. */
bool access_describe(Access *access, Addr address, const Site *site);

/* Called by the instrumented code on entry to a function that tells which thread is running. */
void access_thread_identity(Addr return_address, UWord is_number);

#endif
