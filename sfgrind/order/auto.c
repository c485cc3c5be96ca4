/* The default engine: exact for any task graph in any schedule.
 *
 * Steps are laid on chains, along which each precedes the next, and a task's clock says how far
 * along each chain its past reaches. Three things keep the clocks small:
 *  - A step gets its place only when an edge leaves it, and only if history still names it.
 *  - It then extends a chain whose end it follows, such as that of a future it got.
 *  - A chain that history no longer names is reused. Its ticks go on rising, so what old clocks
 *    say about it is too low to matter.
 *
 * A clock is copied whenever a shared one changes. So the tick that changes most, that of the last
 * step placed, is kept beside it: a task that releases again and again allocates nothing.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "order/clock.h"
#include "order/engine.h"
#include "port/id_pool.h"

typedef struct {
   uint32_t next_idle, last_tick, steps;
   bool listed_idle;
} Chain;

struct OrderStep {
   uint32_t references, chain, tick; /* tick 0: not yet placed, so known to its own task alone */
};

/* All that precedes some point. */
typedef struct {
   Clock clock;
   uint32_t chain, tick; /* one more fact, unless the tick is 0 */
   uint64_t version;     /* unique to what its clock holds; 0 while that is nothing */
   uint64_t merged;      /* the version of the last clock that went into it */
} Past;

struct OrderTask {
   Past past;
   uint32_t chain; /* the one to try to extend */
   OrderStep *step;
};

struct OrderEdge {
   Past past;
   uint32_t chain;
};

struct OrderScope {
   Past past;
   uint32_t references;
   const OrderTask *owner;
   OrderScope *heir; /* takes the clock if this scope is abandoned */
};

static IdPool chains = ID_POOL("chains of tasks", MEMORY_ORDER, Chain, UINT32_MAX);
static uint32_t first_idle_chain;
static uint64_t versions;
static PortPool steps = PORT_POOL(MEMORY_ORDER, sizeof(OrderStep));
static PortPool tasks = PORT_POOL(MEMORY_ORDER, sizeof(OrderTask));
static PortPool edges = PORT_POOL(MEMORY_ORDER, sizeof(OrderEdge));
static PortPool scopes = PORT_POOL(MEMORY_ORDER, sizeof(OrderScope));

static Chain *chain_at(uint32_t id)
{
   return ID_POOL_AT(&chains, Chain, id);
}

static bool past_has(const Past *past, uint32_t chain, uint32_t tick)
{
   return (past->chain == chain && past->tick >= tick) || clock_tick(past->clock, chain) >= tick;
}

/* Moves the fact that is kept beside the clock into it, which may copy the clock. */
static void past_fold(Past *past)
{
   if (past->tick && clock_tick(past->clock, past->chain) < past->tick) {
      clock_raise(&past->clock, past->chain, past->tick);
      past->version = ++versions;
   }
   past->tick = 0;
}

static void past_add(Past *past, uint32_t chain, uint32_t tick)
{
   if (!tick)
      return;
   if (past->chain != chain)
      past_fold(past);
   past->chain = chain;
   past->tick = SF_MAX(past->tick, tick);
}

/* Versions spare a walk of the two clocks when the same one is merged again, as it is by each of a
 * parent's children. */
static void past_merge(Past *past, const Past *other)
{
   if (past->merged != other->version) {
      Clock old = past->clock;
      clock_merge(&past->clock, other->clock);
      past->merged = other->version;
      past->version = past->clock == old            ? past->version
                      : past->clock == other->clock ? other->version
                                                    : ++versions;
   }
   past_add(past, other->chain, other->tick);
}

/* Whether the task follows the last step on the chain, and the chain has a tick left. */
static bool can_extend(const OrderTask *task, uint32_t chain)
{
   uint32_t last = chain ? chain_at(chain)->last_tick : UINT32_MAX;
   return last != UINT32_MAX && past_has(&task->past, chain, last);
}

/* A chain with no step that history names, or else a new one. A listed chain may have been extended
 * since it was listed. */
static uint32_t idle_chain(void)
{
   while (first_idle_chain) {
      uint32_t id = first_idle_chain;
      Chain *chain = chain_at(id);
      first_idle_chain = chain->next_idle;
      chain->listed_idle = false;
      if (!chain->steps && chain->last_tick != UINT32_MAX)
         return id;
   }
   return id_pool_take(&chains);
}

static void drop_step(OrderStep *step)
{
   SF_ASSERT(step->references);
   if (--step->references)
      return;
   Chain *chain = step->tick ? chain_at(step->chain) : NULL;
   SF_ASSERT(!chain || (chain->steps && step->tick <= chain->last_tick));
   if (chain && !--chain->steps && !chain->listed_idle) {
      chain->listed_idle = true;
      chain->next_idle = first_idle_chain;
      first_idle_chain = step->chain;
   }
   port_give(&steps, step);
}

/* Brings the task's present step into its clock, ahead of an outgoing edge. */
static void place_step(OrderTask *task)
{
   OrderStep *step = task->step;
   if (!step)
      return;
   if (step->references > 1) {
      if (!can_extend(task, task->chain))
         task->chain = idle_chain();
      Chain *chain = chain_at(task->chain);
      SF_ASSERT(!step->tick && chain->last_tick < UINT32_MAX);
      chain->steps++;
      step->chain = task->chain;
      step->tick = ++chain->last_tick;
      past_add(&task->past, step->chain, step->tick);
   }
   task->step = NULL;
   drop_step(step);
}

/* Adds a past to the task's. If the task cannot extend its own chain, it will try `chain`. */
static void learn(OrderTask *task, const Past *past, uint32_t chain)
{
   past_merge(&task->past, past);
   if (chain && !can_extend(task, task->chain))
      task->chain = chain;
}

static OrderTask *start(void)
{
   OrderTask *task = port_take(&tasks);
   *task = (OrderTask){0};
   return task;
}

static OrderTask *fork_task(OrderTask *parent, TaskKind kind, Scopes joiners)
{
   (void)kind, (void)joiners;
   place_step(parent);
   OrderTask *child = start();
   past_merge(&child->past, &parent->past);
   return child;
}

static void end(OrderTask *task, Scopes joiners)
{
   place_step(task);
   if (joiners.child)
      past_merge(&joiners.child->past, &task->past);
   /* A group scope of an ancestor's gets the clock through the parent, or else as an heir. */
   if (joiners.child && joiners.group && !joiners.child->heir
       && joiners.child->owner != joiners.group->owner) {
      joiners.child->heir = joiners.group;
      joiners.group->references++;
   }
   if (joiners.group && !(joiners.child && joiners.child->heir == joiners.group))
      past_merge(&joiners.group->past, &task->past);
}

static void get(OrderTask *task, OrderTask *ended)
{
   learn(task, &ended->past, ended->chain);
}

static void drop_task(OrderTask *task)
{
   if (task->step)
      drop_step(task->step);
   clock_drop(task->past.clock);
   port_give(&tasks, task);
}

static OrderScope *open_scope(OrderTask *owner, ScopeKind kind)
{
   (void)kind;
   OrderScope *scope = port_take(&scopes);
   *scope = (OrderScope){.references = 1, .owner = owner};
   return scope;
}

static void release_scope(OrderScope *scope)
{
   if (!scope || --scope->references)
      return;
   clock_drop(scope->past.clock);
   port_give(&scopes, scope);
}

static void close_scope(OrderTask *task, OrderScope *scope)
{
   if (task)
      learn(task, &scope->past, 0);
   else if (scope->heir)
      past_merge(&scope->heir->past, &scope->past);
   release_scope(scope->heir);
   release_scope(scope);
}

static OrderEdge *made(OrderEdge **edge)
{
   if (!*edge) {
      *edge = port_take(&edges);
      **edge = (OrderEdge){0};
   }
   return *edge;
}

static void signal_edge(OrderTask *task, OrderEdge **edge)
{
   place_step(task);
   past_merge(&made(edge)->past, &task->past);
   (*edge)->chain = task->chain;
}

static bool has_seen(const OrderTask *task, const OrderEdge *edge)
{
   const Past *mine = &task->past, *theirs = &edge->past;
   return (!theirs->tick || past_has(mine, theirs->chain, theirs->tick))
          && clock_covers_with(mine->clock, mine->chain, mine->tick, theirs->clock);
}

static void wait_on_edge(OrderTask *task, OrderEdge *edge)
{
   learn(task, &edge->past, edge->chain);
}

static void signal_step(OrderStep *step, OrderEdge **edge)
{
   past_add(&made(edge)->past, step->chain, step->tick);
}

static OrderEdge *copy_edge(const OrderEdge *edge)
{
   OrderEdge *copy = NULL;
   past_merge(&made(&copy)->past, &edge->past);
   return copy;
}

static bool edge_has(const OrderEdge *edge, const OrderStep *step)
{
   return step->tick && past_has(&edge->past, step->chain, step->tick);
}

static void drop_edge(OrderEdge *edge)
{
   clock_drop(edge->past.clock);
   port_give(&edges, edge);
}

static OrderStep *present_step(OrderTask *task)
{
   if (!task->step) {
      task->step = port_take(&steps);
      *task->step = (OrderStep){.references = 1};
   }
   task->step->references++;
   return task->step;
}

/* A step that is not placed has had no edge leave it, so only its own task follows it. */
static bool precedes(OrderStep *step, OrderTask *task)
{
   return step->tick ? past_has(&task->past, step->chain, step->tick) : step == task->step;
}

const Engine auto_engine = {
   .name = "auto",
   .takes = TAKES_EVERYTHING,
   .start = start,
   .fork = fork_task,
   .end = end,
   .get = get,
   .drop_task = drop_task,
   .open = open_scope,
   .close = close_scope,
   .signal = signal_edge,
   .has_seen = has_seen,
   .wait = wait_on_edge,
   .signal_step = signal_step,
   .copy_edge = copy_edge,
   .edge_has = edge_has,
   .drop_edge = drop_edge,
   .step = present_step,
   .drop_step = drop_step,
   .precedes = precedes,
};
