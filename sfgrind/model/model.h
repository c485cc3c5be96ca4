/* The model's shared state, and what it asks of the layers around it.
 *
 * Valgrind runs one thread at a time, so there is one running task. Every event acts on it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_MODEL_H
#define SFGRIND_MODEL_MODEL_H

#include "order/engine.h"

typedef struct Task Task;
typedef struct Thread Thread;

typedef enum {
   LOCK_ORDER_DATA, /* a release orders an acquire that depends on it */
   LOCK_ORDER_NONE  /* locks only exclude */
} LockOrder;

/* The task graph as it grows, for drawing it. A key is a scope's round or an edge's address. */
typedef enum {
   GRAPH_FORK,  /* the task starts from its parent */
   GRAPH_GET,   /* it gets another task */
   GRAPH_SEND,  /* it ends in a scope, or signals an edge */
   GRAPH_WAIT,  /* it waits on an edge */
   GRAPH_JOIN,  /* it joins a scope */
   GRAPH_FORGET /* an edge is gone; there is no task */
} GraphEvent;

typedef struct {
   const Engine *engine;
   void (*observer)(GraphEvent event, const Task *task, uintptr_t key_or_task);
   LockOrder lock_order;
   Thread *thread; /* the running one */
   Task *task;     /* the running one; NULL while a runtime's worker idles */
   Task *root;
   uint64_t tasks_declared, tasks_unjoined;
   uint64_t all_joined_at; /* every strand with a lower number precedes all that is to come */
   uint64_t accesses;      /* counted by the instrumented code itself */
   uint64_t work, span;
   bool saw_parallelism, has_named_jobs;
   bool has_learnt; /* a section has followed another, since the host last cleared this */
} Model;

extern Model model;

static inline void model_observe(GraphEvent event, const Task *task, uintptr_t key_or_task)
{
   if (SF_UNLIKELY(model.observer))
      model.observer(event, task, key_or_task);
}

/* NULL, or a sentence that says which rule an event broke. Such an event does as little as it can.
 */
typedef const char *Misuse;

#endif
