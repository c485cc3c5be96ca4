/* Thread pools. Jobs are parallel whichever workers run them, unless the pool has only one.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_POOL_H
#define SFGRIND_MODEL_POOL_H

#include "model/task.h"

void pool_push(uintptr_t key, uintptr_t item, Where *where);
/* Begins the oldest waiting job for that item; false if there is none. */
bool pool_job_begin(uintptr_t key, uintptr_t item, bool serial);
void pool_job_end(uintptr_t key);
/* Joins every job that ran, and forgets the pool. */
void pool_join(uintptr_t key);

#endif
