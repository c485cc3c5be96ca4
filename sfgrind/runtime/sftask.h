/* libsftask: parallel tasks on GLib's threads, annotated so that sfgrind can check them.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFTASK_H
#define SFTASK_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

#define SFTASK_MAX_WORKERS 1024

/* Starts `workers` workers, the caller among them. 0 means $SFTASK_WORKERS, else one for each
 * processor. With one worker, and while none are started, every task runs at once. */
void sftask_start(unsigned workers);
/* Syncs, lets the remaining futures finish, and ends the workers. Not for use inside a task. */
void sftask_stop(void);

/* Runs `body(arg)` in parallel with the caller, up to its next sync or its task's end. That end
 * comes after the task's function has returned, so sync before leaving locals that a child uses. */
void sftask_spawn(void (*body)(void *arg), void *arg);
/* Waits for what the calling task has spawned. Does not wait for futures. */
void sftask_sync(void);

typedef struct SftaskFuture SftaskFuture;

SftaskFuture *sftask_future_new(void *(*body)(void *arg), void *arg);
/* Waits for the body's result. Any task may get a future, any number of times. */
void *sftask_future_get(SftaskFuture *future);
/* Gives up the handle without waiting. Takes NULL. */
void sftask_future_free(SftaskFuture *future);

/* Calls `body` for each index from `begin` up to but not including `end`, and waits for those
 * calls alone. A task runs up to `grain` neighbours in order; with 0 or 1, all are parallel. */
void sftask_for(size_t begin, size_t end, size_t grain, void (*body)(size_t index, void *arg),
                void *arg);

/* Sums and products wrap around, so the order of pushes never shows. */
typedef enum { SFTASK_SUM, SFTASK_PRODUCT, SFTASK_MIN, SFTASK_MAX } SftaskReduction;
typedef struct SftaskReducer SftaskReducer;

SftaskReducer *sftask_reducer_new(SftaskReduction reduction);
/* Pushes may be parallel with each other, but not with a get. */
void sftask_reducer_push(SftaskReducer *reducer, int64_t value);
int64_t sftask_reducer_get(const SftaskReducer *reducer);
void sftask_reducer_free(SftaskReducer *reducer);

/* The first stage is given NULL, and yields items until it returns NULL. Each later stage is given
 * what the one before it returned, and drops an item by returning NULL. */
typedef void *SftaskStage(void *item, void *arg);

/* In cycle c, stage s works on item c - s. One cycle's stages are parallel; cycles are in order. */
void sftask_pipeline(SftaskStage *const stages[], size_t count, void *arg);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
