/* What libc's functions keep between calls without a lock. A name's address identifies its state.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PRELOAD_STATE_H
#define SFGRIND_PRELOAD_STATE_H

#include "preload/wrap.h"

extern const char environment_state[];

INLINE void read_state(const char *name)
{
   request3(REQUEST_USE_STATE, (Word)name, false, 0);
}

INLINE void write_state(const char *name, Word caller)
{
   request3(REQUEST_USE_STATE, (Word)name, true, caller);
}

#endif
