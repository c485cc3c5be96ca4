/* The enhanced OpenMP series-parallel graph of OMP-RACER: OpenMP, in any schedule.
 *
 * A P-node is a task, and its W-nodes are its stretches of work. Its children since a taskwait lie
 * under an ST-node, and a team's threads from one barrier to the next under an S-node. A W-node
 * precedes the running one if every P-node between it and their common task is made up for: by a
 * taskwait on its ST-node (the paper's st_val of 1 and -1), or by the end of an S-node around it.
 * It also does if dependence edges lead here from a P-node that it reaches in that way.
 *
 * Taskgroups and taskwaits need not nest. So a taskgroup's S-node is named by its tasks rather than
 * set above them, and left and right are decided by when, on its task's own count, a node was made
 * or closed. Beyond the paper, an edge may also leave the middle of a task, as that of an ordered
 * region does. It says how far that task and each of its ancestors had got.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "order/engine.h"
#include "order/finished.h"
#include "order/tree.h"

#define NEVER UINT32_MAX

typedef struct OrderStep Node;
struct OrderStep {
   TreeNode tree;
   uint32_t made;
   uint32_t closed; /* S: its end. ST: the taskwait. P: its end, if the parent waited for it */

   /* Of a P-node. */
   Node *group;
   uint32_t now;
   uint32_t progress; /* the chain on which edges tell how far it had got, or 0 */
   FinishedName name; /* if others may depend on it */
   Node *shortcut;    /* a task above that has joined it, with no edge leaving one on the way */
   uint64_t shortcut_era;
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
static uint64_t shortcut_era = 1;

static uint32_t advance(Node *task)
{
   if (++task->now == NEVER)
      port_exhausted("numbers for the events of one task");
   return task->now;
}

static Node *add_node(Node *parent, uint32_t made)
{
   Node *node = port_take(&nodes);
   *node = (Node){.made = made, .closed = NEVER};
   tree_attach(&node->tree, (TreeNode *)parent);
   return node;
}

static Node *parent_of(const Node *node)
{
   return (Node *)node->tree.parent;
}

/* For a P-node; NULL for the root. */
static Node *task_above(const Node *task)
{
   return parent_of(task) ? parent_of(parent_of(task)) : NULL;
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

static void end_work(OrderTask *task)
{
   release(task->work);
   task->work = NULL;
}

static OrderTask *new_task(Node *parent, uint32_t made)
{
   OrderTask *task = port_take(&tasks);
   *task = (OrderTask){.node = add_node(parent, made)};
   return task;
}

static OrderTask *start(void)
{
   return new_task(NULL, 0);
}

static OrderTask *fork_task(OrderTask *parent, TaskKind kind, Scopes joiners)
{
   (void)kind;
   end_work(parent);
   OrderTask *child =
      new_task(joiners.child ? joiners.child->node : joiners.group->node, advance(parent->node));
   child->node->group = joiners.group ? tree_hold(&joiners.group->node->tree) : NULL;
   finished_merge(&child->prerequisites, parent->prerequisites);
   return child;
}

static void end(OrderTask *task, Scopes joiners)
{
   if (joiners.child)
      finished_merge(&joiners.child->prerequisites, task->prerequisites);
   if (joiners.group)
      finished_merge(&joiners.group->prerequisites, task->prerequisites);
}

/* Adds to the set that `task` has got as far as `when`, and each ancestor as far as its fork. */
static void add_progress(Finished *set, Node *task, uint32_t when)
{
   for (; task; when = task->made, task = task_above(task)) {
      if (!task->progress) {
         task->progress = finished_new_chain();
         shortcut_era += task->shortcut_era == shortcut_era;
      }
      if (clock_tick(set->clock, task->progress) >= when)
         return;
      clock_raise(&set->clock, task->progress, when);
   }
}

/* A parent's wait for its own child closes the child's P-node. Any other get is an edge that leaves
 * the tree. */
static void get(OrderTask *task, OrderTask *ended)
{
   const Node *parent = task_above(ended->node);
   if (!parent || parent != task->node)
      add_progress(&task->prerequisites, ended->node, advance(ended->node));
   else if (ended->node->closed == NEVER)
      ended->node->closed = advance(task->node);
   finished_merge(&task->prerequisites, ended->prerequisites);
}

static void drop_task(OrderTask *task)
{
   end_work(task);
   release(task->node);
   finished_clear(&task->prerequisites);
   port_give(&tasks, task);
}

static OrderScope *open_scope(OrderTask *owner, ScopeKind kind)
{
   (void)kind;
   OrderScope *scope = port_take(&scopes);
   *scope = (OrderScope){.node = add_node(owner->node, 0)};
   return scope;
}

static void close_scope(OrderTask *task, OrderScope *scope)
{
   if (task) {
      scope->node->closed = advance(task->node);
      finished_merge(&task->prerequisites, scope->prerequisites);
   }
   release(scope->node);
   finished_clear(&scope->prerequisites);
   port_give(&scopes, scope);
}

static void satisfy(OrderTask *task)
{
   task->node->name = finished_add_self(&task->prerequisites);
}

static Finished *prerequisites_of(OrderEdge **edge)
{
   if (!*edge) {
      *edge = port_take(&edges);
      **edge = (OrderEdge){0};
   }
   return &(*edge)->prerequisites;
}

/* A task that has its name is finished, and the name says all. Any other tells how far it has
 * got. */
static void signal_edge(OrderTask *task, OrderEdge **edge)
{
   end_work(task);
   if (!task->node->name.tick)
      add_progress(&task->prerequisites, task->node, advance(task->node));
   finished_merge(prerequisites_of(edge), task->prerequisites);
}

static bool has_seen(const OrderTask *task, const OrderEdge *edge)
{
   return clock_covers(task->prerequisites.clock, edge->prerequisites.clock);
}

static void depend_on(OrderTask *task, OrderEdge *edge)
{
   finished_merge(&task->prerequisites, edge->prerequisites);
}

static void signal_work(OrderStep *work, OrderEdge **edge)
{
   add_progress(prerequisites_of(edge), parent_of(work), work->made);
}

static void drop_edge(OrderEdge *edge)
{
   finished_clear(&edge->prerequisites);
   port_give(&edges, edge);
}

static OrderStep *present_work(OrderTask *task)
{
   if (!task->work)
      task->work = add_node(task->node, advance(task->node));
   return tree_hold(&task->work->tree);
}

/* Returns the nearest task above that has joined this one, or NULL, and says when it did. */
static Node *joiner_of(const Node *task, uint32_t *when)
{
   Node *parent = task_above(task), *owner = task->group ? parent_of(task->group) : NULL;
   *when = parent ? SF_MIN(task->closed, parent_of(task)->closed) : NEVER;
   if (!owner || (*when != NEVER && owner != parent) || *when < task->group->closed)
      return *when == NEVER ? NULL : parent;
   *when = task->group->closed;
   return *when == NEVER ? NULL : owner;
}

static bool can_skip(const Node *task, uint32_t depth)
{
   return task->shortcut_era == shortcut_era && task->tree.depth > depth;
}

/* Goes to the last joined task below `depth` that no edge leaves, halving the way for next time. */
static Node *skip_joined(Node *task, uint32_t depth)
{
   for (; can_skip(task, depth) && can_skip(task->shortcut, depth); task = task->shortcut)
      if (can_skip(task->shortcut->shortcut, depth))
         task->shortcut = task->shortcut->shortcut;
   return task;
}

/* Climbs from the work's task to each next one that has joined it. The work precedes the running
 * task if that reaches their common task before the running task's branch was forked, or reaches a
 * point from which an edge leads here. */
static bool precedes(OrderStep *work, OrderTask *running)
{
   /* P-nodes lie at even depths. */
   Node *task = parent_of(work);
   uint32_t common = tree_part(&task->tree, &running->node->tree).ancestor->depth & ~1U;
   const Node *branch = (Node *)tree_ancestor_at(&running->node->tree, common + 2);
   uint32_t deadline = branch->tree.depth > common ? branch->made : NEVER, when = work->made;
   while (task) {
      task = skip_joined(task, common);
      if ((task->tree.depth == common && when < deadline)
          || finished_has(running->prerequisites, task->name)
          || (task->progress && clock_tick(running->prerequisites.clock, task->progress) >= when))
         return true;
      Node *joiner = joiner_of(task, &when);
      if (joiner && !task->name.tick && !task->progress) {
         task->shortcut = joiner;
         task->shortcut_era = shortcut_era;
      }
      task = joiner;
   }
   return false;
}

const Engine eospg_engine = {
   .name = "eospg",
   .takes = TAKES(OPENMP) | TAKES(TEAM) | TAKES(DEFERRED) | TAKES_EDGES,
   .start = start,
   .fork = fork_task,
   .end = end,
   .get = get,
   .drop_task = drop_task,
   .open = open_scope,
   .close = close_scope,
   .satisfy = satisfy,
   .signal = signal_edge,
   .has_seen = has_seen,
   .wait = depend_on,
   .signal_step = signal_work,
   .drop_edge = drop_edge,
   .step = present_work,
   .drop_step = release,
   .precedes = precedes,
};
