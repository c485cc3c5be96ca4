/* How a lock is held. The preload speaks of it too.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_LOCKS_LOCK_MODE_H
#define SFGRIND_MODEL_LOCKS_LOCK_MODE_H

typedef enum {
   LOCK_EXCLUSIVE,
   LOCK_SHARED,
   LOCK_ISOLATING /* exclusive, and never orders */
} LockMode;

#endif
