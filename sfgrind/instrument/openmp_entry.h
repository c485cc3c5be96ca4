/* Watching the calls into an OpenMP runtime for what cannot be checked.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_INSTRUMENT_OPENMP_ENTRY_H
#define SFGRIND_INSTRUMENT_OPENMP_ENTRY_H

#include "tool/valgrind_api.h"

/* For the entry of any function. `name` has no version or other suffix. */
void instrument_openmp_entry(IRSB *out, Addr ip, const HChar *name);
/* At the end of the run: says if libomp ran regions or tasks without telling of them. */
void openmp_entries_report_unseen(void);

#endif
