/* Pipelines. Each passage of an item through a stage is a task of the pipeline's caller.
 *
 * It follows the item's passage through the stage before and, in a stage that keeps the order, that
 * of the item before. A stage that takes one item at a time in any order is a lock. Where at most N
 * items are under way, the start of item K follows the end of the first K - N to leave.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_PIPELINE_H
#define SFGRIND_MODEL_PIPELINE_H

#include "model/wait_group.h"

/* Stages and items are addresses. `traits` are StageTraits. Both act on the running task. */
void stage_begin(WaitGroup *pipeline, uintptr_t stage, unsigned traits, uintptr_t item);
void stage_end(WaitGroup *pipeline, uintptr_t stage, unsigned traits, uintptr_t item);

#endif
