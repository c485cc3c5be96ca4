/* The preload's requests to the tool. The two are built together, so this is no public ABI.
 * `caller` is the wrapped function's return address.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PRELOAD_REQUESTS_H
#define SFGRIND_PRELOAD_REQUESTS_H

#include "process/doubt_terms.h"
#include "sfgrind.h"

typedef enum {
   REQUEST_HELLO = VG_USERREQ_TOOL_BASE('S', 'F')
                   + 0x1000, /* static TLS size, TCB size, __libc_single_threaded */
   REQUEST_TEAM_SIZE,        /* -> what to use where it is left open */
   REQUEST_RUNS_SERIALLY,    /* -> whether teams are to be of one, and tasks to run at once */

   REQUEST_IS_LIBGOMP,   /* code address */
   REQUEST_RUNTIME_BASE, /* code address -> where its copy of a runtime lies, or 0 */
   REQUEST_USE_STATE,    /* the name of a library's hidden state, is a write, caller */
   REQUEST_UNGUARDED,    /* start, size, name: a library's data that has no lock */
   REQUEST_BACKGROUND_WORK,
   REQUEST_STACK,           /* start, size */
   REQUEST_READ_WORDS,      /* start, count, where to; those that cannot be read are left out */
   REQUEST_BLOCK_START,     /* address -> that of the block which holds it, or itself */
   REQUEST_TBB_THREADS,     /* caller -> how many processors it is to see, or 0 for the truth */
   REQUEST_UNKNOWN_RUNTIME, /* DoubtReach, the text of a `Not checked:` line */
   REQUEST_UNKNOWN_LAYOUT,  /* the name of a runtime's object */
   REQUEST_IS_CODE,         /* address */

   /* object, caller, more as noted, and the function if it touches the object's memory, or
    * else WITHIN_TEAM if it is a lock that holds within one team of a league only; last, the
    * caller of a lock whose second argument is 0 */
   REQUEST_USING,
   REQUEST_LOCKED, /* LockMode -> the thread's id in the kernel */
   REQUEST_UNLOCKING,
   REQUEST_UNLOCKING_IF_HELD,
   REQUEST_UNLOCKING_TO_WAIT, /* an address in the frame at whose death it is held again */
   REQUEST_DESTROYED,         /* or set up anew; whether that was refused */
   REQUEST_SIGNAL,
   REQUEST_WAITED,
   REQUEST_SET_UP, /* one-time set-up is complete */
   REQUEST_USE_SET_UP,
   REQUEST_BARRIER_CREATED, /* parties */
   REQUEST_BARRIER_ARRIVE,

   REQUEST_THREAD_CREATING, /* caller, start routine */
   REQUEST_JOIN_BEGIN,      /* pthread_t */
   REQUEST_JOIN_END,        /* success */

   REQUEST_MPI, /* MpiMessage, and its arguments */

   REQUEST_POOL_PUSH,      /* pool, item */
   REQUEST_POOL_JOB_BEGIN, /* pool, item, serial -> whether that is a job */
   REQUEST_POOL_JOB_END,   /* pool */
   REQUEST_POOL_JOIN,      /* pool */

   REQUEST_OMP_TEAM_BEGIN,   /* the outlined function if known -> team */
   REQUEST_OMP_MEMBER_BEGIN, /* team, number, size, is a league's -> task */
   REQUEST_OMP_MEMBER_END,
   REQUEST_OMP_TEAM_END, /* team */
   REQUEST_OMP_BARRIER_PASSED,
   REQUEST_OMP_WORKSHARE,    /* a construct is met */
   REQUEST_OMP_LEAVE_SINGLE, /* first time of asking -> whether to leave it to another thread */
   REQUEST_OMP_CHUNK,        /* ChunkKind, first -> Spread */
   REQUEST_OMP_CHUNK_END,
   REQUEST_OMP_SINGLE_END, /* where its block starts, in code and on the stack -> code to translate
                              anew */
   REQUEST_OMP_ORDERED_BEGIN,
   REQUEST_OMP_ORDERED_END,
   REQUEST_OMP_DOACROSS_BEGIN,
   REQUEST_OMP_DOACROSS_POST, /* hash */
   REQUEST_OMP_DOACROSS_WAIT, /* hash */

   REQUEST_OMP_TASK_DECLARE, /* OmpTaskFlag, the directive's code -> task */
   REQUEST_OMP_TASK_DEPEND,  /* task, address, DependKind */
   REQUEST_OMP_TASK_ATTACH,  /* task, event */
   REQUEST_OMP_TASK_BEGIN,   /* task, or 0 and those two to declare it too; where to put
                                dangling_start_in_the_way, or 0 -> task */
   REQUEST_OMP_TASK_SWITCH,  /* to -> see dangling_start_in_the_way */
   REQUEST_OMP_TASK_END,     /* task -> Spread */
   REQUEST_OMP_FULFIL,       /* event */
   REQUEST_OMP_TOOL_STARTED, /* libomp will tell of its regions and tasks */
   REQUEST_OMP_TASK_MOVED,   /* its frames start from here */
   REQUEST_OMP_TASKWAIT,
   REQUEST_OMP_TASKGROUP_BEGIN,
   REQUEST_OMP_TASKGROUP_END,
   REQUEST_OMP_FORGET_CALLER_FRAME,

   /* A frame is an address in one, at whose death the wait, call or task is over. */
   REQUEST_TBB_SPAWN,          /* TbbTask, context, wait_context or 0 -> whether it is declared */
   REQUEST_TBB_TASK_BEGIN,     /* TbbTask, the table that it had, frame */
   REQUEST_TBB_TASK_END,       /* task, whether it goes on as another object -> Spread */
   REQUEST_TBB_WAIT,           /* wait_context, context, frame, the task to run or 0 */
   REQUEST_TBB_HAS_STRAGGLERS, /* wait_context */
   REQUEST_TBB_CALL,           /* frame, a pipeline's most items or 0 for an arena's call */
   REQUEST_TBB_CALL_OVER,      /* its frame */
   REQUEST_TBB_DELEGATE_BEGIN, /* the call's frame, frame */
   REQUEST_TBB_STAGE_BEGIN,    /* TbbStage, item, frame */
   REQUEST_TBB_STAGE_END,      /* TbbStage, item */
   REQUEST_TBB_THREAD_INDEX,
   REQUEST_TBB_SUSPEND,
   REQUEST_TBB_OBSERVE,
   REQUEST_TBB_STARTED, /* an address in its code */

   REQUEST_LIMIT
} PreloadRequest;

enum { WITHIN_TEAM = 1 };

/* How to let other threads take some of the work: one that is asleep needs a moment to wake. */
typedef enum {
   SPREAD_NOT,
   SPREAD_BY_YIELD,
   SPREAD_BY_PAUSE,
   SPREAD_AGAIN /* a short pause, and tasks that had come to be run at once are deferred again */
} Spread;

#endif
