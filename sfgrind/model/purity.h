/* What a pure future, with its descendants, may touch beside read-only memory.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_PURITY_H
#define SFGRIND_MODEL_PURITY_H

#include "model/task.h"

struct Purity {
   uint32_t references, grant_count;
   Task *future;
   Range *grants;
};

/* Makes a declared future pure. It keeps none of its parent's grants. */
void purity_impose(Task *future);
Misuse purity_grant(uintptr_t handle, Range range);
bool purity_grants(const Purity *purity, Range range);
/* Whether `task` is the pure future or one of its descendants. */
bool purity_includes(const Purity *purity, const Task *task);

Purity *purity_hold(Purity *purity);
void purity_release(Purity *purity);

#endif
