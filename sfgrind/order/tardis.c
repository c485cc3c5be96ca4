/* TARDIS: depth-first runs of spawns, asyncs and pure futures, checked at their joins.
 *
 * A task only logs its accesses. When it ends, its set is intersected with those of the siblings
 * that ended before it and are not joined yet (the paper's local_set), and then united with them.
 * A join moves them into the joiner's own set (current_set). What a parent does while it has such
 * children counts as one more sibling.
 *
 * Each task and each finish is a level of a stack. A set whose join lies further out moves up from
 * level to level, and meets the pending sets on each.
 *
 * Memory accesses never ask what precedes what. Operations, locks and admission do, and are
 * answered from ESP-bags.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "order/access_set.h"
#include "order/engine.h"

typedef struct Pending {
   struct Pending *next;
   const void *join; /* a scope, a future, or NULL if there will be none */
   AccessSet *set;
} Pending;

typedef struct {
   AccessSet *own;
   Pending *pending;
   const void *owner; /* a finish, a future, or NULL */
} Level;

static const Engine *const bags = &esp_bags_engine;
static PortPool pendings = PORT_POOL(MEMORY_ORDER, sizeof(Pending));
static Level *levels;
static uint32_t top;
static size_t level_capacity;
static uint64_t pending_count, tasks_running;
static const OrderTask *declared_future;
/* Names the join of what a parent did between declaring a child and beginning it. */
static const char child_end;

static void intersect_with_pending(const Level *level, AccessSet *set)
{
   for (const Pending *pending = level->pending; pending && set; pending = pending->next)
      access_sets_intersect(pending->set, set);
}

static Pending **find_pending(Level *level, const void *join)
{
   Pending **link = &level->pending;
   while (*link && (*link)->join != join)
      link = &(*link)->next;
   return link;
}

static void add_pending(const void *join, AccessSet *set)
{
   if (!set)
      return;
   Pending **link = find_pending(&levels[top], join);
   if (!*link) {
      *link = port_take(&pendings);
      **link = (Pending){.join = join};
      pending_count++;
   }
   (*link)->set = access_sets_unite((*link)->set, set);
   access_set_mark_pending((*link)->set, true);
}

static AccessSet *take_pending(Pending **link)
{
   Pending *pending = *link;
   if (!pending)
      return NULL;
   AccessSet *set = pending->set;
   *link = pending->next;
   port_give(&pendings, pending);
   pending_count--;
   return set;
}

/* With no task running and no set pending, nothing can race with the root's own set, so it goes. */
static void add_own(AccessSet *set)
{
   AccessSet **own = &levels[top].own;
   *own = access_sets_unite(*own, set);
   access_set_mark_pending(*own, false);
   if (!pending_count && !tasks_running) {
      access_set_free(*own);
      *own = NULL;
   }
}

static AccessSet *check_current(void)
{
   AccessSet *current = access_set_take_current(top);
   intersect_with_pending(&levels[top], current);
   return current;
}

static void push_level(const void *owner)
{
   levels = port_reserve(MEMORY_ORDER, levels, &level_capacity, ++top + 1, sizeof(Level));
   levels[top] = (Level){.owner = owner};
}

/* Returns the level's own set, checked against its new level. */
static AccessSet *pop_level(void)
{
   Level *inner = &levels[top--];
   access_set_move(inner->own, top);
   for (const Pending *escaping = inner->pending; escaping; escaping = escaping->next)
      access_set_move(escaping->set, top);
   intersect_with_pending(&levels[top], inner->own);
   for (const Pending *escaping = inner->pending; escaping; escaping = escaping->next)
      intersect_with_pending(&levels[top], escaping->set);
   while (inner->pending) {
      const void *join = inner->pending->join;
      add_pending(join, take_pending(&inner->pending));
   }
   return inner->own;
}

static void join_pending(const void *join)
{
   add_own(take_pending(find_pending(&levels[top], join)));
}

static OrderTask *start(void)
{
   levels = port_alloc(MEMORY_ORDER, sizeof(Level));
   level_capacity = 1;
   return bags->start();
}

static OrderTask *fork_task(OrderTask *parent, TaskKind kind, Scopes joiners)
{
   add_own(check_current());
   OrderTask *child = bags->fork(parent, kind, joiners);
   declared_future = kind == TASK_FUTURE ? child : NULL;
   return child;
}

static void begin(OrderTask *task)
{
   add_pending(&child_end, check_current());
   push_level(declared_future);
   tasks_running++;
   bags->begin(task);
}

static void end(OrderTask *task, Scopes joiners)
{
   add_own(check_current());
   const void *join = levels[top].owner ? levels[top].owner : joiners.child;
   add_pending(join, pop_level());
   tasks_running--;
   join_pending(&child_end);
   bags->end(task, joiners);
}

/* The future may wait on an outer level, whose inner ones have yet to meet it. */
static void get(OrderTask *task, OrderTask *ended)
{
   add_own(check_current());
   uint32_t level = top;
   while (level && !*find_pending(&levels[level], ended))
      level--;
   AccessSet *set = take_pending(find_pending(&levels[level], ended));
   while (level++ < top) {
      access_sets_intersect(set, levels[level].own);
      intersect_with_pending(&levels[level], set);
   }
   access_set_move(set, top);
   add_own(set);
   bags->get(task, ended);
}

static OrderScope *open_scope(OrderTask *owner, ScopeKind kind)
{
   OrderScope *scope = bags->open(owner, kind);
   if (kind == SCOPE_FINISH) {
      add_own(check_current());
      push_level(scope);
   }
   return scope;
}

static void close_scope(OrderTask *task, OrderScope *scope)
{
   add_own(check_current());
   join_pending(scope);
   if (levels[top].owner == scope)
      add_own(pop_level());
   bags->close(task, scope);
}

static void drop_task(OrderTask *task)
{
   bags->drop_task(task);
}

static OrderStep *present_step(OrderTask *task)
{
   return bags->step(task);
}

static void drop_step(OrderStep *step)
{
   bags->drop_step(step);
}

static bool precedes(OrderStep *step, OrderTask *task)
{
   return bags->precedes(step, task);
}

const Engine tardis_engine = {
   .name = "tardis",
   .takes = TAKES(SPAWN) | TAKES(ASYNC) | TAKES(ESCAPE) | TAKES(PURE_FUTURE),
   .checks_at_joins = true,
   .start = start,
   .fork = fork_task,
   .begin = begin,
   .end = end,
   .get = get,
   .drop_task = drop_task,
   .open = open_scope,
   .close = close_scope,
   .step = present_step,
   .drop_step = drop_step,
   .precedes = precedes,
};
