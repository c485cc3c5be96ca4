/* SPD3: async, finish and futures, in any schedule.
 *
 * The dynamic program structure tree has finishes and asyncs as inner nodes and steps as leaves, in
 * program order from left to right. A step precedes one to its right unless, below their lowest
 * common ancestor, its own branch starts with an async. The spawns up to a sync are a finish.
 *
 * The thesis's futures are asyncs that can be got. A step then also precedes whatever has among its
 * gets an async around the step that ends after it. The futures of sfgrind.h, which no finish
 * joins, differ in that the tree answers only within them. The thesis keeps a list of gets in each
 * node on the path; a task's one shared set is the union of those.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "order/engine.h"
#include "order/finished.h"
#include "order/tree.h"

typedef enum { NODE_STEP, NODE_FINISH, NODE_ASYNC, NODE_FUTURE } NodeKind;

typedef struct OrderStep Node;
struct OrderStep {
   TreeNode tree;
   uint64_t sequence : 62, kind : 2;
   Node *future;      /* the nearest around it, or itself */
   FinishedName name; /* of a future, or of an async once it is got */
};

struct OrderTask {
   Node *inside;  /* its own node or innermost finish; NULL once it has ended */
   Node *step;    /* made on demand */
   Node *unnamed; /* its own node, if it is an async that has not been got */
   Finished gets;
};

struct OrderScope {
   Finished gets;
};

static PortPool nodes = PORT_POOL(MEMORY_ORDER, sizeof(Node));
static PortPool tasks = PORT_POOL(MEMORY_ORDER, sizeof(OrderTask));
static PortPool scopes = PORT_POOL(MEMORY_ORDER, sizeof(OrderScope));

static bool any_async_is_got;

static Node *add_rightmost(Node *parent, NodeKind kind)
{
   static uint64_t nodes_made;
   Node *node = port_take(&nodes);
   *node = (Node){.sequence = ++nodes_made, .kind = kind};
   node->future = kind == NODE_FUTURE ? node : parent->future;
   tree_attach(&node->tree, (TreeNode *)parent);
   return node;
}

static void destroy_node(TreeNode *node)
{
   port_give(&nodes, node);
}

static void release(Node *node)
{
   tree_release((TreeNode *)node, destroy_node);
}

/* Ends the present step, and takes over a reference to `inside`. */
static void continue_in(OrderTask *task, Node *inside)
{
   release(task->step);
   release(task->inside);
   task->step = NULL;
   task->inside = inside;
}

static OrderTask *new_task(Node *node)
{
   OrderTask *task = port_take(&tasks);
   *task = (OrderTask){.inside = node};
   return task;
}

static OrderTask *start(void)
{
   return new_task(add_rightmost(NULL, NODE_FUTURE));
}

static OrderTask *fork_task(OrderTask *parent, TaskKind kind, Scopes joiners)
{
   (void)joiners;
   continue_in(parent, tree_hold(&parent->inside->tree));
   bool is_future = kind == TASK_FUTURE || kind == TASK_THREAD;
   OrderTask *child = new_task(add_rightmost(parent->inside, is_future ? NODE_FUTURE : NODE_ASYNC));
   finished_merge(&child->gets, parent->gets);
   child->unnamed = kind == TASK_ASYNC ? tree_hold(&child->inside->tree) : NULL;
   return child;
}

static void end(OrderTask *task, Scopes joiners)
{
   if (task->inside->kind == NODE_FUTURE)
      task->inside->name = finished_add_self(&task->gets);
   else if (joiners.child)
      finished_merge(&joiners.child->gets, task->gets);
   continue_in(task, NULL);
}

static void get(OrderTask *task, OrderTask *ended)
{
   if (ended->unnamed) {
      ended->unnamed->name = finished_add_self(&ended->gets);
      release(ended->unnamed);
      ended->unnamed = NULL;
      any_async_is_got = true;
   }
   finished_merge(&task->gets, ended->gets);
}

static void drop_task(OrderTask *task)
{
   continue_in(task, NULL);
   release(task->unnamed);
   finished_clear(&task->gets);
   port_give(&tasks, task);
}

static OrderScope *start_finish(OrderTask *owner, ScopeKind kind)
{
   (void)kind;
   continue_in(owner, add_rightmost(owner->inside, NODE_FINISH));
   OrderScope *scope = port_take(&scopes);
   *scope = (OrderScope){0};
   return scope;
}

static void end_finish(OrderTask *task, OrderScope *scope)
{
   continue_in(task, tree_hold(task->inside->tree.parent));
   finished_merge(&task->gets, scope->gets);
   finished_clear(&scope->gets);
   port_give(&scopes, scope);
}

static Node *step_of(OrderTask *task)
{
   if (!task->step)
      task->step = add_rightmost(task->inside, NODE_STEP);
   return task->step;
}

static OrderStep *present_step(OrderTask *task)
{
   return tree_hold(&step_of(task)->tree);
}

/* An async's end follows its own steps, and those of the finishes in it. */
static bool lies_in_got_async(const Node *step, const OrderTask *task, uint32_t common_depth)
{
   bool precedes_end = true;
   for (const Node *node = step; any_async_is_got && node->tree.depth > common_depth;
        node = (const Node *)node->tree.parent) {
      if (node->kind == NODE_ASYNC && precedes_end && finished_has(task->gets, node->name))
         return true;
      if (node->kind == NODE_FUTURE)
         break;
      precedes_end = node->kind != NODE_ASYNC;
   }
   return false;
}

/* Where the two paths part above the step's future, only a get of that future orders them.
 * Otherwise the tree decides, unless a get of an async has. */
static bool precedes(OrderStep *step, OrderTask *task)
{
   if (step == step_of(task))
      return true;
   Parting parting = tree_part(&step->tree, &task->step->tree);
   if (lies_in_got_async(step, task, parting.ancestor->depth))
      return true;
   if (parting.ancestor->depth < step->future->tree.depth)
      return finished_has(task->gets, step->future->name);
   const Node *its = (Node *)parting.first_branch, *mine = (Node *)parting.second_branch;
   return its->sequence < mine->sequence && its->kind != NODE_ASYNC;
}

const Engine spd3_engine = {
   .name = "spd3",
   .takes = TAKES(SPAWN) | TAKES(ASYNC) | TAKES_FUTURES | TAKES(SECOND_GET) | TAKES(ASYNC_GET)
            | TAKES(DISTANT_ASYNC_GET) | TAKES_ANY_SCHEDULE,
   .start = start,
   .fork = fork_task,
   .end = end,
   .get = get,
   .drop_task = drop_task,
   .open = start_finish,
   .close = end_finish,
   .step = present_step,
   .drop_step = release,
   .precedes = precedes,
};
