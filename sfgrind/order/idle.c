/* The engine that stands in once checking has stopped. It ignores whatever it is handed, and holds
 * every step to be ordered.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "order/engine.h"

/* The model tells a live object from none by its address. */
static uint64_t placeholder;

static OrderTask *fork_task(OrderTask *parent, TaskKind kind, Scopes joiners)
{
   (void)parent, (void)kind, (void)joiners;
   return (OrderTask *)&placeholder;
}

static void end(OrderTask *task, Scopes joiners)
{
   (void)task, (void)joiners;
}

static void get(OrderTask *task, OrderTask *ended)
{
   (void)task, (void)ended;
}

static void drop_task(OrderTask *task)
{
   (void)task;
}

static OrderScope *open_scope(OrderTask *owner, ScopeKind kind)
{
   (void)owner, (void)kind;
   return (OrderScope *)&placeholder;
}

static void close_scope(OrderTask *task, OrderScope *scope)
{
   (void)task, (void)scope;
}

static bool has_seen(const OrderTask *task, const OrderEdge *edge)
{
   (void)task, (void)edge;
   return true;
}

static void drop_edge(OrderEdge *edge)
{
   (void)edge;
}

static OrderStep *present_step(OrderTask *task)
{
   (void)task;
   return (OrderStep *)&placeholder;
}

static void drop_step(OrderStep *step)
{
   (void)step;
}

static bool precedes(OrderStep *step, OrderTask *task)
{
   (void)step, (void)task;
   return true;
}

const Engine idle_engine = {
   .fork = fork_task,
   .end = end,
   .get = get,
   .drop_task = drop_task,
   .open = open_scope,
   .close = close_scope,
   .has_seen = has_seen,
   .drop_edge = drop_edge,
   .step = present_step,
   .drop_step = drop_step,
   .precedes = precedes,
};
