/* The enhanced OpenMP series-parallel graph of OMP-RACER: OpenMP, in any schedule.
 *
 * A P-node is a task, and its W-nodes are its stretches of work. Its children since a taskwait lie
 * under an ST-node, and a team's threads from one barrier to the next under an S-node. A W-node
 * precedes the running one if every P-node between it and their common task is made up for: by a
 * taskwait on its ST-node (the paper's st_val of 1 and -1), or by the end of an S-node around it.
 * It also does if dependence edges lead here from a P-node that it reaches in that way.
 *
 * Taskgroups and taskwaits need not nest. So a taskgroup's S-node is named by its tasks rather than
 * set above them, and left and right are decided by when a node was made or closed.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "order/engine.h"
#include "order/finished.h"
#include "order/tree.h"

#define NEVER UINT64_MAX

typedef struct OrderStep Node;
struct OrderStep {
   TreeNode tree;
   uint64_t made;
   uint64_t closed; /* S: its end. ST: the taskwait. P: its end, if the parent waited for it */

   /* Of a P-node. */
   Node *group;
   Node *reaches;     /* a task above, to whose end its own leads with no dependence on the way */
   FinishedName name; /* if others may depend on it */
};

struct OrderTask {
   Node *node, *work; /* the second is made on demand */
   Finished prerequisites;
};

struct OrderScope {
   Node *node;
   Finished prerequisites;
};

struct OrderEdge {
   Finished prerequisites;
};

static PortPool nodes = PORT_POOL(MEMORY_ORDER, sizeof(Node));
static PortPool tasks = PORT_POOL(MEMORY_ORDER, sizeof(OrderTask));
static PortPool scopes = PORT_POOL(MEMORY_ORDER, sizeof(OrderScope));
static PortPool edges = PORT_POOL(MEMORY_ORDER, sizeof(OrderEdge));
static uint64_t now;

static Node *add_node(Node *parent)
{
   Node *node = port_take(&nodes);
   *node = (Node){.made = ++now, .closed = NEVER};
   tree_attach(&node->tree, (TreeNode *)parent);
   return node;
}

static Node *parent_of(const Node *node)
{
   return (Node *)node->tree.parent;
}

/* The group's parent is an ancestor, and so still held: this recurses only once. */
static void destroy_node(TreeNode *node)
{
   tree_release((TreeNode *)((Node *)node)->group, destroy_node);
   port_give(&nodes, node);
}

static void release(Node *node)
{
   tree_release((TreeNode *)node, destroy_node);
}

static OrderTask *new_task(Node *parent)
{
   OrderTask *task = port_take(&tasks);
   *task = (OrderTask){.node = add_node(parent)};
   return task;
}

static OrderTask *start(void)
{
   return new_task(NULL);
}

static OrderTask *fork_task(OrderTask *parent, TaskKind kind, OrderScope *near, OrderScope *far)
{
   (void)kind;
   release(parent->work);
   parent->work = NULL;
   OrderTask *child = new_task(near ? near->node : far->node);
   child->node->group = far ? tree_hold(&far->node->tree) : NULL;
   finished_merge(&child->prerequisites, parent->prerequisites);
   return child;
}

static void end(OrderTask *task, OrderScope *near, OrderScope *far)
{
   if (near)
      finished_merge(&near->prerequisites, task->prerequisites);
   if (far)
      finished_merge(&far->prerequisites, task->prerequisites);
}

static void join_undeferred(OrderTask *task, OrderTask *ended)
{
   ended->node->closed = ++now;
   finished_merge(&task->prerequisites, ended->prerequisites);
}

static void drop_task(OrderTask *task)
{
   release(task->work);
   release(task->node);
   finished_clear(&task->prerequisites);
   port_give(&tasks, task);
}

static OrderScope *open_scope(OrderTask *owner, ScopeKind kind)
{
   (void)kind;
   OrderScope *scope = port_take(&scopes);
   *scope = (OrderScope){.node = add_node(owner->node)};
   return scope;
}

static void close_scope(OrderTask *task, OrderScope *scope)
{
   if (task) {
      scope->node->closed = ++now;
      finished_merge(&task->prerequisites, scope->prerequisites);
   }
   release(scope->node);
   finished_clear(&scope->prerequisites);
   port_give(&scopes, scope);
}

static void satisfy(OrderTask *task, OrderEdge **edge)
{
   if (!task->node->name.tick)
      task->node->name = finished_add_self(&task->prerequisites);
   if (!*edge) {
      *edge = port_take(&edges);
      **edge = (OrderEdge){0};
   }
   finished_merge(&(*edge)->prerequisites, task->prerequisites);
}

static bool has_seen(const OrderTask *task, const OrderEdge *edge)
{
   return clock_covers(task->prerequisites.clock, edge->prerequisites.clock);
}

static void depend_on(OrderTask *task, OrderEdge *edge)
{
   finished_merge(&task->prerequisites, edge->prerequisites);
}

static void drop_edge(OrderEdge *edge)
{
   finished_clear(&edge->prerequisites);
   port_give(&edges, edge);
}

static OrderStep *present_work(OrderTask *task)
{
   if (!task->work)
      task->work = add_node(task->node);
   return tree_hold(&task->work->tree);
}

/* Returns the nearest task above that has joined this one, or NULL, and says when it did. */
static Node *joiner_of(const Node *task, uint64_t *when)
{
   Node *parent = parent_of(parent_of(task)), *owner = task->group ? parent_of(task->group) : NULL;
   *when = SF_MIN(task->closed, parent_of(task)->closed);
   if (!owner || (*when != NEVER && owner != parent) || *when < task->group->closed)
      return *when == NEVER ? NULL : parent;
   *when = task->group->closed;
   return *when == NEVER ? NULL : owner;
}

/* Skips joined tasks that lie below `depth`, halving the way for the next search. */
static Node *skip_joined(Node *task, uint32_t depth)
{
   for (; task->reaches && task->reaches->tree.depth > depth; task = task->reaches) {
      Node *further = task->reaches->reaches;
      if (further && further->tree.depth > depth)
         task->reaches = further;
   }
   return task;
}

static bool precedes(OrderStep *work, OrderTask *running)
{
   /* P-nodes lie at even depths. */
   Node *task = parent_of(work);
   uint32_t common = tree_part(&task->tree, &running->node->tree).ancestor->depth & ~1U;
   const Node *branch = (Node *)tree_ancestor_at(&running->node->tree, common + 2);
   uint64_t deadline = branch->tree.depth > common ? branch->made : NEVER, when = work->made;
   while (task && task->tree.depth > common) {
      task = skip_joined(task, common);
      if (finished_has(running->prerequisites, task->name))
         return true;
      Node *joiner = joiner_of(task, &when);
      task->reaches = task->name.tick ? NULL : joiner;
      task = joiner;
   }
   return task && task->tree.depth == common && when < deadline;
}

const Engine eospg_engine = {
   .name = "eospg",
   .takes = TAKES(OPENMP) | TAKES(TEAM) | TAKES(DEPEND) | TAKES(DEFERRED),
   .start = start,
   .fork = fork_task,
   .end = end,
   .get = join_undeferred,
   .drop_task = drop_task,
   .open = open_scope,
   .close = close_scope,
   .signal = satisfy,
   .has_seen = has_seen,
   .wait = depend_on,
   .drop_edge = drop_edge,
   .step = present_work,
   .drop_step = release,
   .precedes = precedes,
};
