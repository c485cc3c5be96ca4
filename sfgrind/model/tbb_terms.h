/* The words that the model, the reports and the preload share about oneTBB.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_TBB_TERMS_H
#define SFGRIND_MODEL_TBB_TERMS_H

typedef enum {
   /* The program must wait for these. */
   TBB_GROUP,
   TBB_GRAPH,
   TBB_ENQUEUE,
   /* These return once their tasks have ended. */
   TBB_ALGORITHM,
   TBB_FOR,
   TBB_FOR_EACH,
   TBB_INVOKE,
   TBB_REDUCE,
   TBB_SCAN,
   TBB_SORT,
   TBB_PIPELINE,
   TBB_STANDARD, /* an algorithm of the C++ library */
   TBB_EXECUTE,  /* task_arena::execute, where another thread makes the call */
   TBB_CONSTRUCTS
} TbbConstruct;

typedef enum {
   STAGE_FIRST = 1,
   STAGE_LAST = 2,
   STAGE_IN_ORDER = 4,
   STAGE_ONE_AT_A_TIME = 8 /* in any order */
} StageTrait;

#endif
