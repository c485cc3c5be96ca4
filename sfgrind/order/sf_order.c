/* SF-Order: spawn, sync and single-touch futures, in any schedule.
 *
 * Every create is taken for a spawn and every get left out, which gives a series-parallel graph.
 * One step precedes another in it if it does so in both of two total orders: English, with children
 * first, and Hebrew, with continuations first. That answer holds for a step u of a future F when
 * the running step v lies in F or below it, in the paper's terms F in cp(v). Otherwise u precedes v
 * only if the end of F does: F in gp(v).
 *
 * cp is a path in the tree of futures and gp a shared set, so neither is ever copied.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "order/engine.h"
#include "order/finished.h"
#include "order/ordered_list.h"
#include "order/tree.h"

typedef struct {
   TreeNode cp;
   FinishedName name;
} Future;

struct OrderStep {
   ListItem english, hebrew;
   Future *future;
   uint64_t references;
};

struct OrderTask {
   OrderStep *step; /* NULL once it has ended */
   Finished gp;
   bool is_future;
};

struct OrderScope {
   OrderStep *sync;
   Finished gp;
};

static PortPool futures = PORT_POOL(MEMORY_ORDER, sizeof(Future));
static PortPool steps = PORT_POOL(MEMORY_ORDER, sizeof(OrderStep));
static PortPool tasks = PORT_POOL(MEMORY_ORDER, sizeof(OrderTask));
static PortPool scopes = PORT_POOL(MEMORY_ORDER, sizeof(OrderScope));

static Future *new_future(Future *parent)
{
   Future *future = port_take(&futures);
   tree_attach(&future->cp, (TreeNode *)parent);
   future->name = (FinishedName){0};
   return future;
}

static void destroy_future(TreeNode *future)
{
   port_give(&futures, future);
}

/* Takes over a reference to the future. */
static OrderStep *new_step(Future *future, OrderStep *after_english, OrderStep *after_hebrew)
{
   OrderStep *step = port_take(&steps);
   *step = (OrderStep){.future = future, .references = 1};
   if (after_english) {
      list_insert_after(&after_english->english, &step->english);
      list_insert_after(&after_hebrew->hebrew, &step->hebrew);
   }
   return step;
}

static void drop_step(OrderStep *step)
{
   if (!step || --step->references)
      return;
   list_remove(&step->english);
   list_remove(&step->hebrew);
   tree_release(&step->future->cp, destroy_future);
   port_give(&steps, step);
}

static void move_to(OrderTask *task, OrderStep *step)
{
   drop_step(task->step);
   task->step = step;
}

static OrderTask *new_task(OrderStep *step, bool is_future)
{
   OrderTask *task = port_take(&tasks);
   *task = (OrderTask){.step = step, .is_future = is_future};
   return task;
}

static OrderTask *start(void)
{
   return new_task(new_step(new_future(NULL), NULL, NULL), true);
}

/* In the English order the child comes before the continuation, and in the Hebrew order after
 * it. */
static OrderTask *fork_task(OrderTask *parent, TaskKind kind, Scopes joiners)
{
   (void)joiners;
   OrderStep *at = parent->step;
   bool is_future = kind == TASK_FUTURE || kind == TASK_THREAD;
   Future *future = is_future ? new_future(at->future) : tree_hold(&at->future->cp);
   OrderTask *child = new_task(new_step(future, at, at), is_future);
   finished_merge(&child->gp, parent->gp);
   move_to(parent, new_step(tree_hold(&at->future->cp), child->step, at));
   return child;
}

static void end(OrderTask *task, Scopes joiners)
{
   if (task->is_future)
      task->step->future->name = finished_add_self(&task->gp);
   else
      finished_merge(&joiners.child->gp, task->gp);
   move_to(task, NULL);
}

static void get(OrderTask *task, OrderTask *ended)
{
   finished_merge(&task->gp, ended->gp);
   finished_clear(&ended->gp);
}

static void drop_task(OrderTask *task)
{
   drop_step(task->step);
   finished_clear(&task->gp);
   port_give(&tasks, task);
}

/* The step after the sync is placed first, so that all which it joins comes to lie before it. */
static OrderScope *open_scope(OrderTask *owner, ScopeKind kind)
{
   (void)kind;
   OrderStep *at = owner->step;
   OrderScope *scope = port_take(&scopes);
   *scope = (OrderScope){.sync = new_step(tree_hold(&at->future->cp), at, at)};
   return scope;
}

static void close_scope(OrderTask *task, OrderScope *scope)
{
   move_to(task, scope->sync);
   finished_merge(&task->gp, scope->gp);
   finished_clear(&scope->gp);
   port_give(&scopes, scope);
}

static OrderStep *present_step(OrderTask *task)
{
   task->step->references++;
   return task->step;
}

static bool precedes(OrderStep *u, OrderTask *task)
{
   const OrderStep *v = task->step;
   if (tree_is_within(&v->future->cp, &u->future->cp))
      return list_is_up_to(&u->english, &v->english) && list_is_up_to(&u->hebrew, &v->hebrew);
   return finished_has(task->gp, u->future->name);
}

const Engine sf_order_engine = {
   .name = "sf-order",
   .takes = TAKES(SPAWN) | TAKES_FUTURES | TAKES_ANY_SCHEDULE,
   .start = start,
   .fork = fork_task,
   .end = end,
   .get = get,
   .drop_task = drop_task,
   .open = open_scope,
   .close = close_scope,
   .step = present_step,
   .drop_step = drop_step,
   .precedes = precedes,
};
