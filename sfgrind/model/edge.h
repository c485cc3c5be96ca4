/* Edges outside the task tree: what precedes the signals on an edge precedes what follows a wait.
 * All zero is an edge without signals.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_EDGE_H
#define SFGRIND_MODEL_EDGE_H

#include "model/strand.h"

typedef struct {
   OrderEdge *order;
   uint64_t span;
} Edge;

void edge_signal(Task *task, Edge *edge);
/* Leaves the running strand alone, and returns false, if there was nothing new to learn. */
bool edge_wait(Task *task, const Edge *edge);
void edge_clear(Edge *edge);

/* An edge found out after the fact, when a plain store turns out to have set a flag. It starts at
 * the strand or, erring towards order, later in the strand's task. */
void edge_from_strand(const Strand *strand);

/* Edges kept in a map, which are made by their first signal. */
void edges_signal(PortMap *edges, uintptr_t key);
void edges_wait(const PortMap *edges, uintptr_t key);
void edges_drop(void *edge);

#endif
