/* Showing what is decided about some addresses, without changing how it is decided. A known step is
 * not decided again, so what was decided when it was worked out is kept with it, and shown again.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_HISTORY_WATCH_H
#define SFGRIND_HISTORY_WATCH_H

#include "verdict/conflict.h"

void history_watch(Range addresses, ConflictWatcher *watcher);

/* These are for a history that is watched. `slot` is the place of a known step. */
void watch_begin_step(void);
void watch_keep_step(unsigned slot);
void watch_repeat_step(unsigned slot, uintptr_t granule);

#endif
