/* What the instruction, its debug information and its source show of an access.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_INSTRUMENT_EVIDENCE_H
#define SFGRIND_INSTRUMENT_EVIDENCE_H

#include "analysis/x86.h"
#include "instrument/superblock.h"
#include "process/site.h"

Nature evidence_for_move(const Encoding *instruction, Int size, bool is_write);
Nature evidence_for_locked(Addr ip);
/* Whether the code is that of std::atomic or its like. */
bool evidence_of_atomics_library(Addr ip);
/* Whether the value is known, when the block is translated, to point to a C++ virtual table. */
bool evidence_of_virtual_table(const Superblock *in, const IRExpr *value);

#endif
