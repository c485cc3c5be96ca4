/* The edges between a pipeline's tasks.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/pipeline.h"
#include "model/locks/lock.h"

/* Beyond this the limit is meant as none, and its edges would only pile up. */
enum { LARGEST_LIMIT = 1 << 16 };

/* Odd, unlike the address of a stage or an item. */
static uintptr_t turn_key(uint64_t number)
{
   return 2 * number + 1;
}

static void follow_once(WaitGroup *pipeline, uintptr_t key)
{
   edges_wait(CONSTRUCT_SIGNAL, &pipeline->edges, key);
   port_map_remove_range(&pipeline->edges, (Range){key, key + 1}, edges_drop);
}

void stage_begin(WaitGroup *pipeline, uintptr_t stage, unsigned traits, uintptr_t item)
{
   if (!(traits & STAGE_FIRST))
      follow_once(pipeline, item);
   else if (pipeline->items_begun++ >= pipeline->most_items)
      follow_once(pipeline, turn_key(pipeline->items_begun - 1 - pipeline->most_items));
   if (traits & STAGE_IN_ORDER)
      follow_once(pipeline, stage);
   if (traits & STAGE_ONE_AT_A_TIME)
      lock_acquire(stage, LOCK_EXCLUSIVE);
}

void stage_end(WaitGroup *pipeline, uintptr_t stage, unsigned traits, uintptr_t item)
{
   if (traits & STAGE_ONE_AT_A_TIME)
      lock_release(stage);
   if (traits & STAGE_IN_ORDER)
      edges_signal(&pipeline->edges, stage);
   if (!(traits & STAGE_LAST))
      edges_signal(&pipeline->edges, item);
   else if (pipeline->most_items <= LARGEST_LIMIT)
      edges_signal(&pipeline->edges, turn_key(pipeline->items_ended++));
}
