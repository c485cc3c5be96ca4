/* The one interface to reachability: "does this earlier step precede that task's present?"
 *
 * The model describes the task graph with three kinds of edge: a fork, a join (of a scope, or of
 * one task by a get), and a signal that a wait picks up. Each engine defines the four opaque
 * structures for itself. No engine knows a front end. An engine sees only the constructs that it
 * takes, and leaves out the events that it has no use for.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ORDER_ENGINE_H
#define SFGRIND_ORDER_ENGINE_H

#include "order/construct.h"
#include "port/port.h"

typedef struct OrderTask OrderTask;
typedef struct OrderScope OrderScope;
typedef struct OrderEdge OrderEdge;
typedef struct OrderStep OrderStep;

typedef enum {
   TASK_ROOT,
   TASK_SPAWN,
   TASK_ASYNC,
   TASK_FUTURE,
   TASK_THREAD,
   TASK_IMPLICIT, /* one thread's share of an OpenMP region; forked anew after each barrier */
   TASK_EXPLICIT, /* an OpenMP task */
   TASK_TEAM,     /* one team of an OpenMP league */
   TASK_JOB,      /* a thread pool's job */
   TASK_CALL,     /* a call of a function named on the command line */
   TASK_TBB,      /* a oneTBB task, or an item's passage through a pipeline's stage */
   TASK_KINDS
} TaskKind;

typedef enum {
   SCOPE_SPAWNS,   /* opened at the first spawn since a sync */
   SCOPE_FINISH,   /* holds asyncs at any depth */
   SCOPE_CHILDREN, /* opened at the first OpenMP task since a taskwait; may be abandoned */
   SCOPE_GROUP,    /* a taskgroup: holds OpenMP tasks at any depth */
   SCOPE_PHASE,    /* a team's tasks from one barrier to the next */
   SCOPE_POOL      /* a pool's jobs; any task may join it */
} ScopeKind;

/* The scopes that may join a task. Either may be NULL. */
typedef struct {
   OrderScope *child; /* holds one task's own children, as a sync joins them */
   OrderScope *group; /* holds descendants at any depth */
} Scopes;

typedef struct {
   const char *name;
   uint32_t takes;       /* a bit for each Construct */
   bool checks_at_joins; /* history keeps accesses in its sets: see access_set.h */

   OrderTask *(*start)(void);
   OrderTask *(*fork)(OrderTask *parent, TaskKind kind, Scopes joiners);
   /* Optional: the parent will get the new task as soon as it ends. */
   void (*undefer)(OrderTask *task);
   void (*begin)(OrderTask *task); /* optional */
   /* The scopes are the fork's, or NULL where one was abandoned meanwhile. */
   void (*end)(OrderTask *task, Scopes joiners);
   void (*get)(OrderTask *task, OrderTask *ended);
   /* The model will not name the task again. Its steps live on. */
   void (*drop_task)(OrderTask *task);

   OrderScope *(*open)(OrderTask *owner, ScopeKind kind);
   /* Joins the scope's ended tasks to `task`, or abandons them if that is NULL. Frees the scope. */
   void (*close)(OrderTask *task, OrderScope *scope);

   /* Optional: the task has done its work, and will signal only to the siblings that depend on it.
    */
   void (*satisfy)(OrderTask *task);
   /* Adds the task's past to an edge, which is NULL at first. An engine takes all edges or none. */
   void (*signal)(OrderTask *task, OrderEdge **edge);
   /* Whether a wait would change nothing. */
   bool (*has_seen)(const OrderTask *task, const OrderEdge *edge);
   void (*wait)(OrderTask *task, OrderEdge *edge);
   /* Adds to an edge one step of an ended task whose other state is gone. */
   void (*signal_step)(OrderStep *step, OrderEdge **edge);
   /* Optional. Without it, a word that serves as a lock orders like a flag. */
   OrderEdge *(*copy_edge)(const OrderEdge *edge);
   /* Optional: whether the step precedes a signal on the edge. */
   bool (*edge_has)(const OrderEdge *edge, const OrderStep *step);
   void (*drop_edge)(OrderEdge *edge);

   /* A counted reference to the task's present position. */
   OrderStep *(*step)(OrderTask *task);
   void (*drop_step)(OrderStep *step);
   bool (*precedes)(OrderStep *step, OrderTask *task);
} Engine;

extern const Engine auto_engine, sf_order_engine, spd3_engine, esp_bags_engine, depa_engine,
   eospg_engine, tardis_engine, idle_engine;

#endif
