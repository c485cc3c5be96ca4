/* Noticing an entry point of libtbb that has no model.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_INSTRUMENT_TBB_ENTRY_H
#define SFGRIND_INSTRUMENT_TBB_ENTRY_H

#include "tool/valgrind_api.h"

/* For any function that is about to be entered for the first time. */
void tbb_note_function(Addr ip, const HChar *name);

#endif
