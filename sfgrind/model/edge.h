/* Edges outside the task tree: what precedes the signals on an edge precedes what follows a wait.
 * All zero is an edge without signals.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_EDGE_H
#define SFGRIND_MODEL_EDGE_H

#include "model/signals.h"

typedef struct {
   union {
      OrderEdge *order;
      Signals *signals; /* if `untaken` */
   };
   uint64_t span : 63;
   uint64_t untaken : 1; /* the engine takes no edges */
} Edge;

void edge_signal(Task *task, Edge *edge);
/* Leaves the running strand alone, and returns false, if there was nothing new to learn. */
bool edge_wait_for(Construct construct, Task *task, const Edge *edge);
bool edge_would_order(const Task *task, const Edge *edge);
bool edge_is_seen(const Task *task, const Edge *edge);
void edge_clear(Edge *edge);
/* `copy` is not an edge yet. */
void edge_copy(Edge *copy, const Edge *edge);

static inline bool edge_wait(Task *task, const Edge *edge)
{
   return edge_wait_for(CONSTRUCT_HANDOVER, task, edge);
}

/* A signal found out after the fact, when a plain store turns out to have set a flag. It starts at
 * the strand or, erring towards order, later in the strand's task. */
void edge_signal_late(const Strand *strand, Edge *edge);

/* Edges kept in a map, which are made by their first signal. */
void edges_signal(PortMap *edges, uintptr_t key);
void edges_wait(Construct construct, const PortMap *edges, uintptr_t key);
void edges_drop(void *edge);

#endif
