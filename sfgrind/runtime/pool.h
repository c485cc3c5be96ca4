/* The scheduler: runs declared tasks on workers, and waits for them.
 *
 * It tells sfgrind where each body begins and ends, and hides everything else that it does.
 * Its callers say what the tasks mean: they declare them, and announce a join after its wait.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFTASK_POOL_H
#define SFTASK_POOL_H

#include <glib.h>
#include <sfgrind.h>

/* The spawns that one sync waits for. Only the pool looks inside. */
typedef struct Scope {
   GQueue unfinished;
   struct Scope *outer, *inner;
} Scope;

typedef struct SftaskFuture Job;

void pool_start(guint workers);
void pool_stop(void);

void pool_spawn(SfTask task, void (*body)(void *), void *arg);
void pool_wait_for_spawns(void);

/* Until it is closed, spawns go into `scope`. Closing waits for them. */
void pool_open_scope(Scope *scope);
void pool_close_scope(void);

Job *pool_start_future(SfTask task, void *(*body)(void *), void *arg);
/* Returns the task that the future was started with. */
SfTask pool_wait_for_future(Job *future, void **result);
void pool_release_future(Job *future);

#endif
