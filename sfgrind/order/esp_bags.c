/* ESP-bags: depth-first runs of spawns, asyncs and futures that are got once at most, and OpenMP
 * tasks.
 *
 * A running task has an S-bag, of what precedes the present, and a scope or an ended future has a
 * P-bag, of what is parallel with it. A task's end empties its bag into its scope's, and a join
 * empties that into the joiner's. Bags are disjoint sets; NULL is an empty one.
 *
 * What a parent does between declaring a child and beginning it is parallel with the child, so it
 * is kept in a P-bag of its own until the child ends.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "order/engine.h"

typedef struct OrderStep Bag;
struct OrderStep {
   Bag *into; /* NULL in the one that stands for the set */
   uint32_t references;
   uint8_t rank;
   bool is_parallel;
};

struct OrderTask {
   OrderTask *parent;
   Bag *bag;
   Bag *set_aside; /* the parent's S-bag until it begins, then what the parent did meanwhile */
   OrderScope *children;
   bool joined_by_get;
   bool is_async; /* it keeps a P-bag of its own, for a get or else its finish to empty */
   OrderTask *next_async;
};

/* An OpenMP task is joined by a taskwait or by its taskgroup, whichever is first. So the children
 * have a P-bag for each of the groups that are open, the innermost on top. */
struct OrderScope {
   Bag *bag;
   OrderScope *group, *below;
   OrderTask *waiter; /* of the children */
   OrderTask *asyncs; /* that have ended; the model never drops one */
};

static PortPool bags = PORT_POOL(MEMORY_ORDER, sizeof(Bag));
static PortPool tasks = PORT_POOL(MEMORY_ORDER, sizeof(OrderTask));
static PortPool scopes = PORT_POOL(MEMORY_ORDER, sizeof(OrderScope));

static Bag *hold(Bag *bag)
{
   if (SF_UNLIKELY(!++bag->references))
      port_exhausted("references to one bag");
   return bag;
}

static void release(Bag *bag)
{
   while (bag && !--bag->references) {
      Bag *into = bag->into;
      port_give(&bags, bag);
      bag = into;
   }
}

/* The bag that stands for the set, with path halving. */
static Bag *find(Bag *bag)
{
   for (; bag->into; bag = bag->into)
      if (bag->into->into) {
         Bag *skipped = bag->into;
         bag->into = hold(skipped->into);
         release(skipped);
      }
   return bag;
}

/* Union by rank. The whole set becomes a P-bag or an S-bag, as `is_parallel` says. */
static void empty_into(Bag **target, Bag **source, bool is_parallel)
{
   Bag *kept = *target, *added = *source;
   if (!kept || (added && added->rank > kept->rank))
      kept = *source, added = *target;
   *source = NULL;
   *target = kept;
   if (added) {
      kept->rank += added->rank == kept->rank;
      added->into = hold(kept);
      release(added);
   }
   if (kept)
      kept->is_parallel = is_parallel;
}

static OrderTask *start(void)
{
   OrderTask *task = port_take(&tasks);
   *task = (OrderTask){0};
   return task;
}

static OrderTask *fork_task(OrderTask *parent, TaskKind kind, Scopes joiners)
{
   (void)joiners;
   OrderTask *child = start();
   child->parent = parent;
   child->joined_by_get = kind == TASK_FUTURE || kind == TASK_ASYNC;
   child->is_async = kind == TASK_ASYNC;
   empty_into(&child->set_aside, &parent->bag, false);
   return child;
}

static void undefer(OrderTask *task)
{
   task->joined_by_get = true;
}

static void begin(OrderTask *task)
{
   Bag *meanwhile = task->parent->bag;
   task->parent->bag = task->set_aside;
   task->set_aside = NULL;
   empty_into(&task->set_aside, &meanwhile, true);
}

static OrderScope *open_scope(OrderTask *owner, ScopeKind kind)
{
   OrderScope *scope = port_take(&scopes);
   *scope = (OrderScope){0};
   if (kind == SCOPE_CHILDREN) {
      scope->waiter = owner;
      owner->children = scope;
   }
   return scope;
}

static OrderScope *children_in_group(OrderScope *children, OrderScope *group)
{
   if (!children->below || children->below->group != group) {
      OrderScope *part = port_take(&scopes);
      *part = (OrderScope){.group = group, .below = children->below};
      children->below = part;
   }
   return children->below;
}

/* The task's bag becomes a P-bag: its own if a get may join it, and else that of the scope that
 * will. What the parent set aside precedes the parent's present again. */
static void end(OrderTask *task, Scopes joiners)
{
   Bag *bag = task->bag;
   task->bag = NULL;
   OrderScope *child = joiners.child, *group = joiners.group;
   OrderScope *scope = task->joined_by_get ? NULL
                       : child && group    ? children_in_group(child, group)
                       : child             ? child
                                           : group;
   empty_into(scope ? &scope->bag : &task->bag, &bag, true);
   if (task->is_async && child) {
      task->next_async = child->asyncs;
      child->asyncs = task;
   }
   if (task->parent)
      empty_into(&task->parent->bag, &task->set_aside, false);
}

static void get(OrderTask *task, OrderTask *ended)
{
   empty_into(&task->bag, &ended->bag, false);
}

static void drop_task(OrderTask *task)
{
   release(task->bag);
   port_give(&tasks, task);
}

/* Children that no one waits for are left to their group. */
static void close_top_part(OrderTask *joiner, OrderScope *children)
{
   OrderScope *part = children->below;
   children->below = part->below;
   empty_into(joiner ? &joiner->bag : &part->group->bag, &part->bag, !joiner);
   port_give(&scopes, part);
}

/* A taskgroup's end also joins those of the task's children that began inside it, and a finish
 * joins the asyncs that no get has. */
static void close_scope(OrderTask *task, OrderScope *scope)
{
   if (scope->waiter)
      scope->waiter->children = NULL;
   while (scope->below)
      close_top_part(task, scope);
   if (task && task->children && task->children->below && task->children->below->group == scope)
      close_top_part(task, task->children);
   for (OrderTask *async = scope->asyncs; task && async; async = async->next_async)
      get(task, async);
   if (task)
      empty_into(&task->bag, &scope->bag, false);
   release(scope->bag);
   port_give(&scopes, scope);
}

static OrderStep *present_step(OrderTask *task)
{
   if (!task->bag) {
      task->bag = port_take(&bags);
      *task->bag = (Bag){.references = 1};
   }
   return hold(task->bag);
}

static bool precedes(OrderStep *step, OrderTask *task)
{
   (void)task;
   return !find(step)->is_parallel;
}

const Engine esp_bags_engine = {
   .name = "esp-bags",
   .takes = TAKES(SPAWN) | TAKES(ASYNC) | TAKES(ESCAPE) | TAKES(ASYNC_GET) | TAKES_FUTURES
            | TAKES(OPENMP),
   .start = start,
   .fork = fork_task,
   .undefer = undefer,
   .begin = begin,
   .end = end,
   .get = get,
   .drop_task = drop_task,
   .open = open_scope,
   .close = close_scope,
   .step = present_step,
   .drop_step = release,
   .precedes = precedes,
};
