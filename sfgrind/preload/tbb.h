/* What the preload and the tool share about oneTBB's tasks and pipelines.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PRELOAD_TBB_H
#define SFGRIND_PRELOAD_TBB_H

#include "model/tbb_terms.h"
#include "preload/requests.h"

/* The algorithms look at where and when a task runs. These make them do as on many threads. */
typedef enum {
   TBB_QUEUED,
   /* A stolen piece of a loop looks whether its sibling has ended, and would then follow it. */
   TBB_NEVER_STOLEN,
   /* A piece of a scan that is not stolen counts on its sibling having run on the same thread. */
   TBB_ALWAYS_STOLEN,
   /* A piece of a reduction that starts after its sibling has ended takes over that one's body. */
   TBB_AT_ONCE
} TbbManner;

typedef struct TbbTaskTable TbbTaskTable;

/* tbb::detail::d1::task. The last three words are reserved, and libtbb leaves them alone. */
typedef struct {
   const TbbTaskTable *table;
   uintptr_t version, context, libtbbs[2];
   const TbbTaskTable *own_table;
   uintptr_t handle, manner;
} TbbTask;

typedef struct {
   uintptr_t pipeline;
   unsigned traits; /* StageTrait */
} TbbStage;

#endif
