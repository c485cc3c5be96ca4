/* Addresses that a block computes straight from the thread's number.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_INSTRUMENT_THREAD_INDEX_H
#define SFGRIND_INSTRUMENT_THREAD_INDEX_H

#include "instrument/dataflow.h"

/* Whether no two threads would get the same address here, all else being equal. */
bool is_indexed_by_thread(const Dataflow *flow, const IRExpr *address);

#endif
