/* The constructs by which the engines' classes of programs differ.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ORDER_CONSTRUCT_H
#define SFGRIND_ORDER_CONSTRUCT_H

typedef enum {
   CONSTRUCT_SPAWN, /* with sync, and a finish around them */
   CONSTRUCT_ASYNC,
   CONSTRUCT_ESCAPE, /* an async that outlives the nearest sync or finish around it */
   CONSTRUCT_FUTURE,
   CONSTRUCT_PURE_FUTURE, /* that lies in no other */
   CONSTRUCT_SECOND_GET,
   CONSTRUCT_DEFERRED, /* any schedule but the depth-first one */
   CONSTRUCT_WORKER,   /* a thread that only runs tasks */
   CONSTRUCT_OPENMP,
   CONSTRUCT_TEAM, /* of several threads, or in a league */
   CONSTRUCT_DEPEND,
   CONSTRUCT_DETACH,
   CONSTRUCT_ORDERED,
   CONSTRUCT_SIGNAL,
   CONSTRUCT_HANDOVER, /* order that a lock or an atomic variable implies */

   CONSTRUCT_RACING_GET,
   CONSTRUCT_ASYNC_GET,
   CONSTRUCT_DISTANT_ASYNC_GET, /* by a task that may outlive the async's finish */
   CONSTRUCT_CROSSING,
   CONSTRUCT_EARLY_JOIN,
   CONSTRUCT_THREAD,
   CONSTRUCT_POOL,
   CONSTRUCTS
} Construct;

#define TAKES(name) (1U << CONSTRUCT_##name)
#define TAKES_FUTURES (TAKES(FUTURE) | TAKES(PURE_FUTURE))
#define TAKES_ANY_SCHEDULE (TAKES(DEFERRED) | TAKES(WORKER))
#define TAKES_EDGES \
   (TAKES(DEPEND) | TAKES(DETACH) | TAKES(ORDERED) | TAKES(SIGNAL) | TAKES(HANDOVER))
#define TAKES_EVERYTHING ((1U << CONSTRUCTS) - 1)

#endif
