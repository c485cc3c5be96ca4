/* Tasks and the threads that run them: the events that every front end is translated into.
 *
 * A Task is an identity, which lives while history or a descendant names it. Its TaskRun is what
 * it needs only until it ends. Tasks nest on a thread like calls; nesting orders nothing.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_TASK_H
#define SFGRIND_MODEL_TASK_H

#include "model/model.h"

typedef struct Scope Scope;
typedef struct Lockset Lockset;
typedef struct OmpTask OmpTask;
typedef struct Chunk Chunk;
typedef struct Purity Purity;
typedef struct DeferredAcquire DeferredAcquire;
typedef struct DeadFrames DeadFrames;
typedef uint32_t StrandId;

typedef enum { TASK_DECLARED, TASK_RUNNING, TASK_SUSPENDED, TASK_ENDED } TaskState;

/* How a task has found out which thread runs it. */
typedef struct {
   bool asked_number, used_tls;
   bool claimed_slot; /* see worksharing_note_claim */
} ThreadAwareness;

typedef struct {
   Task *below;      /* on the same thread */
   Thread *thread;   /* while it runs */
   Scope *finish;    /* the innermost enclosing one */
   Scope *spawns;    /* those since its last sync, outside any finish of its own */
   Scope *innermost; /* of the finishes and sets of spawns around it; kept by admission.c */
   Lockset *locks;
   OmpTask *omp;
   Chunk *chunk;              /* the piece of a worksharing construct that it is running */
   StrandId first_twin;       /* of its latest chunk: see Strand */
   DeferredAcquire *deferred; /* see word_lock.h */
   Purity *purity;
   DeadFrames *dead_frames; /* kept by events/dangling.c */
   Range frame;             /* of the function whose brackets it runs in */
   bool exact_frame;        /* that function never moves its stack pointer */
   uintptr_t stack_top;
   uintptr_t wait_group; /* the key of the one that it belongs to */
   uint32_t ignoring;
   /* Strand numbers, for ordering the chunks that one implicit task ran: see strand.c. */
   uint64_t signalled_up_to, ordered_up_to;
   uint64_t joined_by_luck_up_to; /* its own children, by a taskwait in a chunk */
} TaskRun;

struct Task {
   uint32_t references, id;
   uint64_t number; /* in order of declaration; the root is 1 */
   Task *parent;
   Task *thread_task; /* the nearest thread or implicit task among itself and its ancestors */
   Where *where;
   OrderTask *order;
   Scope *child_scope, *group_scope;
   uint64_t group_round;
   uint64_t span;
   TaskRun *run;
   Lockset *borrowed; /* what its parent held at the fork, or else had borrowed */
   uint32_t depth;
   union {
      uint32_t thread_number;
      uint32_t tbb_construct;
   };
   uint32_t host_chunk; /* of an OpenMP task: the chunk that it descends from, or 0 */
   uint32_t named_job;  /* the number of the one that it is, or lies in; or 0 */
   uint8_t kind, state;
   bool got;
   bool had_brackets;      /* it ran in a frame of the program's, between two requests */
   bool runs_jobs;         /* outside them it only does its pool's work: see named_job.h */
   bool has_non_tree_edge; /* from it or a descendant, other than through its own end */
   ThreadAwareness awareness;
};

struct Thread {
   Range tls;   /* its static thread-local storage */
   uint32_t id; /* never reused */
   Task *top;
   StrandId interrupted; /* by another thread's turn, to be taken up again if nothing has changed */
};

/* Creates the root task on the main thread. */
void model_start(Thread *main_thread, const Engine *engine);
void model_switch_thread(Thread *thread);

/* Whether any other task, past or future, could be unordered with the running one's accesses. */
static inline bool model_is_parallel(void)
{
   return model.task && (model.tasks_unjoined || model.task != model.root);
}

Task *task_hold(Task *task);
void task_release(Task *task);
size_t tasks_alive(void);

uintptr_t task_handle(const Task *task);
/* NULL unless the handle names a task that still exists. */
Task *task_find(uintptr_t handle);

/* The child holds a reference to itself until it ends, and for good if it can be got by handle. */
Task *task_declare(Task *parent, TaskKind kind, Scope *child_scope, Scope *group_scope,
                   Where *where);
/* Puts a declared or suspended task on top of the running thread. */
void task_enter(Task *task);
/* Takes the running task off its thread. */
void task_suspend(void);
/* Ends a task that is on no thread, joining its spawns. */
Misuse task_end(Task *task);
void task_get(Task *task, Task *ended);
/* Ends an implicit task's stretch up to a barrier, and starts the next one. */
void task_pause(Task *task);
void task_resume(Task *task);

bool task_is_joined(const Task *task);
Task *task_common_ancestor(Task *a, Task *b);

/* To be called ahead of any edge that leaves the task. */
void task_note_outgoing_edge(Task *task);

#endif
