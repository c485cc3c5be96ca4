/* Signals and waits.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/edge.h"
#include "model/admission.h"

static PortPool mapped_edges = PORT_POOL(MEMORY_MODEL, sizeof(Edge));

void edge_signal(Task *task, Edge *edge)
{
   task_note_outgoing_edge(task);
   if (SF_LIKELY(model.engine->signal)) {
      model.engine->signal(task->order, &edge->order);
      task->has_non_tree_edge = true;
   } else if (edge->untaken || !edge->order) {
      edge->untaken = true;
      signals_add(&edge->signals, task);
   }
   edge->span = SF_MAX((uint64_t)edge->span, task->span);
   task->run->signalled_up_to = strands_begun();
   model_observe(GRAPH_SEND, task, (uintptr_t)edge->order);
}

bool edge_is_seen(const Task *task, const Edge *edge)
{
   return edge->untaken ? signals_precede(edge->signals, task)
                        : model.engine->has_seen(task->order, edge->order);
}

/* To the engine, an implicit task has seen its own signals. A wait on them still orders the chunks
 * that it ran, which otherwise count as parallel. */
bool edge_would_order(const Task *task, const Edge *edge)
{
   bool orders_chunks =
      task->kind == TASK_IMPLICIT && task->run->ordered_up_to < task->run->signalled_up_to;
   return edge->order && (orders_chunks || !edge_is_seen(task, edge));
}

/* An engine that takes no edges refuses the construct, unless that is a handover: see
 * admission.h. */
bool edge_wait_for(Construct construct, Task *task, const Edge *edge)
{
   TaskRun *run = task->run;
   if (!edge_would_order(task, edge))
      return false;
   if (SF_UNLIKELY(!model.engine->wait)) {
      if (construct == CONSTRUCT_HANDOVER)
         admission_leave_out(construct);
      else
         admit(construct);
      return false;
   }
   strand_end();
   model_observe(GRAPH_WAIT, task, (uintptr_t)edge->order);
   model.engine->wait(task->order, edge->order);
   task->span = SF_MAX(task->span, (uint64_t)edge->span);
   run->ordered_up_to = task->kind == TASK_EXPLICIT
                           ? strands_begun() + 1
                           : SF_MAX(run->ordered_up_to, run->signalled_up_to);
   return true;
}

void edge_clear(Edge *edge)
{
   model_observe(GRAPH_FORGET, NULL, (uintptr_t)edge->order);
   if (edge->untaken)
      signals_drop(edge->signals);
   else if (edge->order)
      model.engine->drop_edge(edge->order);
   *edge = (Edge){0};
}

void edge_copy(Edge *copy, const Edge *edge)
{
   *copy = (Edge){.span = edge->span};
   if (edge->order && !edge->untaken && model.engine->copy_edge)
      copy->order = model.engine->copy_edge(edge->order);
}

/* If the engine has dropped the strand's task, the edge gets the strand's own step, and the past of
 * the nearest ancestor that the engine still knows. */
void edge_signal_late(const Strand *strand, Edge *edge)
{
   if (!model.engine->signal) {
      admission_leave_out(CONSTRUCT_HANDOVER);
      return;
   }
   Task *source = strand->task;
   if (!source->order)
      model.engine->signal_step(strand->step, &edge->order);
   while (!source->order)
      source = source->parent;
   if (source->state != TASK_ENDED)
      edge_signal(source, edge);
   else
      model.engine->signal(source->order, &edge->order);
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

void edges_wait(Construct construct, const PortMap *edges, uintptr_t key)
{
   const Edge *edge = port_map_find(edges, key);
   if (edge)
      edge_wait_for(construct, model.task, edge);
}

void edges_drop(void *edge)
{
   edge_clear(edge);
   port_give(&mapped_edges, edge);
}
