/* DePa: spawn and sync, in any schedule.
 *
 * A vertex is named by its depth in the graph and its fork path, which says for each open fork
 * around it whether it went left, into the child, or right. The longest common prefix of two paths
 * names the fork at which they part. A vertex precedes the running one if it is no deeper than the
 * vertex that is suspended at that fork.
 *
 * Paths share their prefixes in a tree, and each turn holds the depth of its suspended vertex.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "order/engine.h"
#include "order/tree.h"

typedef struct {
   TreeNode path;
   uint64_t suspended_depth;
} Turn;

typedef struct OrderStep Vertex;
struct OrderStep {
   TreeNode *path;
   uint64_t depth;
};

struct OrderTask {
   Vertex at;
};

struct OrderScope {
   Vertex join;
};

/* Deeper than every vertex, for a worker thread, which nothing joins. */
#define NEVER_JOINED UINT64_MAX

static PortPool turns = PORT_POOL(MEMORY_ORDER, sizeof(Turn));
static PortPool vertices = PORT_POOL(MEMORY_ORDER, sizeof(Vertex));

static TreeNode *take_turn(const Vertex *fork)
{
   Turn *turn = port_take(&turns);
   tree_attach(&turn->path, fork->path);
   turn->suspended_depth = fork->depth;
   return &turn->path;
}

static void destroy_turn(TreeNode *turn)
{
   port_give(&turns, turn);
}

/* Takes over a reference to the path. Tasks and scopes are each just a vertex. */
static void *new_vertex(TreeNode *path, uint64_t depth)
{
   Vertex *vertex = port_take(&vertices);
   *vertex = (Vertex){path, depth};
   return vertex;
}

static void drop_vertex(Vertex *vertex)
{
   tree_release(vertex->path, destroy_turn);
   port_give(&vertices, vertex);
}

static void move_to(Vertex *vertex, TreeNode *path, uint64_t depth)
{
   tree_release(vertex->path, destroy_turn);
   *vertex = (Vertex){path, depth};
}

static OrderTask *start(void)
{
   return new_vertex(take_turn(&(Vertex){0}), 0);
}

static OrderTask *fork_task(OrderTask *parent, TaskKind kind, Scopes joiners)
{
   (void)joiners;
   Vertex *at = &parent->at;
   OrderTask *child = new_vertex(take_turn(at), kind == TASK_THREAD ? NEVER_JOINED : at->depth + 1);
   move_to(at, take_turn(at), at->depth + 1);
   return child;
}

static void end(OrderTask *task, Scopes joiners)
{
   if (joiners.child)
      joiners.child->join.depth = SF_MAX(joiners.child->join.depth, task->at.depth);
}

static void drop_task(OrderTask *task)
{
   drop_vertex(&task->at);
}

static OrderStep *present_vertex(OrderTask *task)
{
   return new_vertex(tree_hold(task->at.path), task->at.depth);
}

static OrderScope *open_scope(OrderTask *owner, ScopeKind kind)
{
   (void)kind;
   return (OrderScope *)present_vertex(owner);
}

/* A sync is the joins of all the scope's forks at once. */
static void close_scope(OrderTask *task, OrderScope *scope)
{
   move_to(&task->at, tree_hold(scope->join.path), SF_MAX(task->at.depth, scope->join.depth) + 1);
   drop_vertex(&scope->join);
}

static bool precedes(Vertex *vertex, OrderTask *task)
{
   const Turn *mine = (Turn *)tree_part(vertex->path, task->at.path).second_branch;
   return vertex->depth <= (mine ? mine->suspended_depth : task->at.depth);
}

const Engine depa_engine = {
   .name = "depa",
   .takes = TAKES(SPAWN) | TAKES_ANY_SCHEDULE,
   .start = start,
   .fork = fork_task,
   .end = end,
   .drop_task = drop_task,
   .open = open_scope,
   .close = close_scope,
   .step = present_vertex,
   .drop_step = drop_vertex,
   .precedes = precedes,
};
