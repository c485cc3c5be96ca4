/* Makes an annotated program and its schedule at once, by a random walk over legal steps.
 *
 * The walk cannot deadlock. A get is chosen only once its task has ended, and every other join
 * waits for descendants alone, so the running task that began last can always go on.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "accesses.h"

typedef struct {
   guint actions_left;
   gboolean waiting; /* for the tasks that `join` needs */
   Step join;
} Plan;

typedef struct {
   Program *program;
   GRand *random;
   Features features;
   Schedule schedule;
   Accesses accesses;
   guint task_limit, thread_count, thread;
   Plan plans[MAX_TASKS];
   guint8 unsynced[MAX_SCOPES][MAX_TASKS]; /* has the task spawned there since its last sync? */
   guint stacks[MAX_THREADS][MAX_TASKS], depths[MAX_THREADS];
} Walk;

static guint running_task(const Walk *walk)
{
   return walk->stacks[walk->thread][walk->depths[walk->thread] - 1];
}

static Step step_here(const Walk *walk, StepKind kind)
{
   return (Step){.kind = kind, .thread = walk->thread, .task = running_task(walk)};
}

static void begin_task(Walk *walk, guint task)
{
   walk->stacks[walk->thread][walk->depths[walk->thread]++] = task;
   walk->plans[task].actions_left =
      1 + random_below(walk->random, one_in(walk->random, 3) ? 14 : 4);
   Step begin = program_append(walk->program, step_here(walk, STEP_TASK_BEGIN));
   accesses_read_crowd(&walk->accesses, begin);
}

typedef gboolean TaskTest(const Walk *walk, guint task);

/* Returns ROOT_TASK if no other passes. */
static guint pick_task(const Walk *walk, TaskTest *passes)
{
   guint picked = ROOT_TASK;
   guint seen = 0;
   for (guint task = ROOT_TASK + 1; task < walk->program->task_count; task++)
      if (passes(walk, task) && one_in(walk->random, ++seen))
         picked = task;
   return picked;
}

static gboolean is_pending(const Walk *walk, guint task)
{
   return walk->program->tasks[task].state == TASK_PENDING;
}

static gboolean is_unfinished(const Walk *walk, guint task)
{
   return walk->program->tasks[task].state != TASK_ENDED;
}

static gboolean blocks_join(const Walk *walk, guint task)
{
   return is_unfinished(walk, task)
          && program_joins(walk->program, &walk->plans[running_task(walk)].join, task);
}

static gboolean precedes_here(const Walk *walk, guint node)
{
   return dag_reaches(walk->program->dag, node, walk->program->tasks[running_task(walk)].node);
}

static gboolean may_get(const Walk *walk, guint task)
{
   const Task *target = &walk->program->tasks[task];
   if (target->state != TASK_ENDED || (target->gets > 0 && !(walk->features & USE_REPEATED_GET)))
      return FALSE;
   if (walk->features & USE_ANY_GET)
      return target->declaration.kind != STEP_SPAWN;
   gboolean is_async =
      target->declaration.kind == STEP_ASYNC && walk->features & USE_ASYNC_GET
      && (walk->features & USE_REPEATED_GET || target->declaration.task == running_task(walk));
   return (is_async || target->declaration.kind == STEP_CREATE)
          && precedes_here(walk, target->continuation);
}

static gboolean is_worth_getting(const Walk *walk, guint task)
{
   return may_get(walk, task) && !precedes_here(walk, walk->program->tasks[task].node);
}

static gboolean may_async(const Walk *walk)
{
   const Task *task = &walk->program->tasks[running_task(walk)];
   if (walk->features & USE_ASYNC_ACROSS_SYNC)
      return TRUE;
   return (task->declaration.kind != STEP_SPAWN || task->scope != task->home)
          && !walk->unsynced[task->scope][running_task(walk)];
}

static void begin_pending_task(Walk *walk)
{
   guint task = pick_task(walk, is_pending);
   if (task)
      begin_task(walk, task);
}

static void switch_thread(Walk *walk)
{
   walk->thread = random_below(walk->random, walk->thread_count);
}

static void declare(Walk *walk, StepKind kind)
{
   const Program *program = walk->program;
   Step step = step_here(walk, kind);
   if (program->task_count >= walk->task_limit || (kind == STEP_ASYNC && !may_async(walk)))
      return;
   if (kind == STEP_ASYNC_IN) {
      step.scope = program->tasks[step.task].scope;
      if (!program->scopes[step.scope].named || !may_async(walk))
         return;
      while (program->scopes[program->scopes[step.scope].outer].named && !one_in(walk->random, 3))
         step.scope = program->scopes[step.scope].outer;
   }
   if (kind == STEP_SPAWN)
      walk->unsynced[program->tasks[step.task].scope][step.task] = TRUE;
   guint child = program_append(walk->program, step).operand;
   if (walk->schedule == SCHEDULE_DEPTH_FIRST || one_in(walk->random, 4))
      begin_task(walk, child);
}

static void plan_join(Walk *walk, StepKind kind)
{
   Plan *plan = &walk->plans[running_task(walk)];
   plan->waiting = TRUE;
   plan->join = step_here(walk, kind);
}

static void add_join(Walk *walk, Step join)
{
   program_append(walk->program, join);
   if (join.kind == STEP_TASK_END) {
      walk->depths[walk->thread]--;
      return;
   }
   if (join.kind == STEP_SYNC)
      walk->unsynced[walk->program->tasks[join.task].scope][join.task] = FALSE;
   accesses_probe_crowd(&walk->accesses, step_here(walk, STEP_WRITE));
   if (one_in(walk->random, 2))
      accesses_add_some(&walk->accesses, step_here(walk, STEP_READ));
}

static gboolean get_one(Walk *walk, TaskTest *passes)
{
   Step get = step_here(walk, STEP_GET);
   get.operand = pick_task(walk, passes);
   if (get.operand)
      add_join(walk, get);
   return get.operand != ROOT_TASK;
}

static void get(Walk *walk, StepKind kind G_GNUC_UNUSED)
{
   get_one(walk, one_in(walk->random, 4) ? may_get : is_worth_getting);
}

static void open_finish(Walk *walk, StepKind kind)
{
   if (walk->program->scope_count < MAX_SCOPES - MAX_TASKS)
      program_append(walk->program, step_here(walk, kind));
}

/* The root's outermost finish stays open until the program's end. */
static gboolean has_open_finish(const Walk *walk)
{
   const Task *task = &walk->program->tasks[running_task(walk)];
   return task->scope != task->home;
}

static void close_finish(Walk *walk, StepKind kind)
{
   if (has_open_finish(walk))
      plan_join(walk, kind);
}

static void signal_or_wait(Walk *walk, StepKind kind)
{
   Step step = step_here(walk, kind);
   step.operand = random_below(walk->random, KEYS);
   if (kind == STEP_SIGNAL || walk->program->signals[step.operand])
      program_append(walk->program, step);
}

static void access_memory(Walk *walk, StepKind kind)
{
   accesses_add_some(&walk->accesses, step_here(walk, kind));
}

static const struct {
   void (*take)(Walk *walk, StepKind kind);
   StepKind kind;
   Features needs;
   guint weight;
} actions[] = {
   {access_memory, STEP_READ, 0, 8},
   {declare, STEP_SPAWN, USE_SPAWN, 4},
   {plan_join, STEP_SYNC, USE_SPAWN, 2},
   {declare, STEP_ASYNC, USE_ASYNC, 3},
   {declare, STEP_ASYNC_IN, USE_ASYNC | USE_ASYNC_IN, 2},
   {open_finish, STEP_FINISH, USE_FINISH, 2},
   {close_finish, STEP_SCOPE_END, USE_FINISH, 2},
   {declare, STEP_CREATE, USE_FUTURE, 3},
   {get, STEP_GET, USE_FUTURE, 4},
   {signal_or_wait, STEP_SIGNAL, USE_SIGNAL, 1},
   {signal_or_wait, STEP_WAIT, USE_SIGNAL, 1},
};

static void take_random_action(Walk *walk)
{
   guint picked = 0;
   guint total = 0;
   for (guint i = 0; i < G_N_ELEMENTS(actions); i++)
      if ((walk->features & actions[i].needs) == actions[i].needs) {
         total += actions[i].weight;
         if (random_below(walk->random, total) < actions[i].weight)
            picked = i;
      }
   actions[picked].take(walk, actions[picked].kind);
}

/* Returns false once only the root is left, with nothing to do. */
static gboolean advance(Walk *walk)
{
   if (one_in(walk->random, 5))
      switch_thread(walk);
   if (walk->depths[walk->thread] == 0) {
      begin_pending_task(walk);
      return TRUE;
   }
   Plan *plan = &walk->plans[running_task(walk)];
   if (plan->waiting && !pick_task(walk, blocks_join)) {
      plan->waiting = FALSE;
      add_join(walk, plan->join);
   } else if (plan->waiting || one_in(walk->random, 12)) {
      begin_pending_task(walk);
   } else if (plan->actions_left > 0) {
      plan->actions_left--;
      take_random_action(walk);
   } else if (has_open_finish(walk)) {
      plan_join(walk, STEP_SCOPE_END);
   } else if (running_task(walk) != ROOT_TASK) {
      plan_join(walk, STEP_TASK_END);
   } else {
      begin_pending_task(walk);
      return pick_task(walk, is_unfinished) != ROOT_TASK;
   }
   return TRUE;
}

static Features random_features(GRand *random, Features allowed)
{
   Features features;
   do {
      features = g_rand_int(random);
      features = (features | g_rand_int(random)) & allowed;
   } while (!(features & (USE_SPAWN | USE_ASYNC | USE_FUTURE)));
   return features;
}

Program *generate_annotated(guint32 seed, Features allowed, Schedule schedule)
{
   g_autoptr(GRand) random = g_rand_new_with_seed(seed);
   g_autofree Walk *walk = g_new0(Walk, 1);
   Program *program = program_new();
   walk->program = program;
   walk->random = random;
   walk->schedule = schedule;
   walk->features = random_features(random, allowed);
   walk->task_limit = 3 + random_below(random, one_in(random, 4) ? 120 : 16);
   walk->thread_count =
      schedule == SCHEDULE_THREADS ? 2 + random_below(random, MAX_THREADS - 1) : 1;
   walk->depths[0] = 1;
   walk->plans[ROOT_TASK].actions_left = 6 + walk->task_limit;
   accesses_init(&walk->accesses, program, random, walk->features);

   gboolean in_finish = (walk->features & USE_ASYNC) != 0;
   if (in_finish)
      program->tasks[ROOT_TASK].home = program_append(program, step_here(walk, STEP_FINISH)).scope;
   while (advance(walk))
      continue;
   add_join(walk, step_here(walk, in_finish ? STEP_SCOPE_END : STEP_SYNC));
   /* A future left behind keeps the rest of the process parallel, so that is rare. */
   if (!one_in(random, 200))
      while (get_one(walk, is_worth_getting))
         continue;
   access_memory(walk, STEP_READ);
   return program;
}
