/* Signals and waits.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/edge.h"

static PortPool mapped_edges = PORT_POOL(MEMORY_MODEL, sizeof(Edge));

void edge_signal(Task *task, Edge *edge)
{
   task_note_outgoing_edge(task);
   model.engine->signal(task->order, &edge->order);
   edge->span = SF_MAX(edge->span, task->span);
   task->leaks = true;
   task->run->signalled_up_to = strands_begun();
}

bool edge_wait(Task *task, const Edge *edge)
{
   TaskRun *run = task->run;
   bool orders_chunks = task->kind == TASK_IMPLICIT && run->ordered_up_to < run->signalled_up_to;
   if (!edge->order || (!orders_chunks && model.engine->has_seen(task->order, edge->order)))
      return false;
   strand_end();
   model.engine->wait(task->order, edge->order);
   task->span = SF_MAX(task->span, edge->span);
   run->ordered_up_to = SF_MAX(run->ordered_up_to, run->signalled_up_to);
   return true;
}

void edge_clear(Edge *edge)
{
   if (edge->order)
      model.engine->drop_edge(edge->order);
   *edge = (Edge){0};
}

void edge_from_strand(const Strand *strand)
{
   Task *source = strand->task;
   OrderStep *step = strand->step;
   if (!source->order)
      model.engine->wait_for_step(model.task->order, step);
   while (!source->order)
      source = source->parent;
   strand_end();
   if (source->state == TASK_ENDED) {
      model.engine->get(model.task->order, source->order);
      return;
   }
   Edge edge = {0};
   edge_signal(source, &edge);
   edge_wait(model.task, &edge);
   edge_clear(&edge);
}

void edges_signal(PortMap *edges, uintptr_t key)
{
   Edge *edge = port_map_find(edges, key);
   if (!edge) {
      edge = port_take(&mapped_edges);
      *edge = (Edge){0};
      port_map_add(edges, key, edge);
   }
   edge_signal(model.task, edge);
}

void edges_wait(const PortMap *edges, uintptr_t key)
{
   const Edge *edge = port_map_find(edges, key);
   if (edge)
      edge_wait(model.task, edge);
}

void edges_drop(void *edge)
{
   edge_clear(edge);
   port_give(&mapped_edges, edge);
}
