/* Synchronisation objects that the client names by address: signals, barriers and threads.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_SYNC_OBJECT_H
#define SFGRIND_MODEL_SYNC_OBJECT_H

#include "model/task.h"

void sync_signal(uintptr_t object);
void sync_wait(uintptr_t object);
void sync_forget_signals(uintptr_t object);

void barrier_create(uintptr_t object, uint32_t parties);
/* Keeps those who have arrived. */
void barrier_resize(uintptr_t object, uint32_t parties);
void barrier_arrive(uintptr_t object);

/* Declares a thread. Its name, the pthread_t, lasts until another thread takes it. */
Task *thread_declare(uintptr_t name, Where *where);
/* A join is looked up before the real wait, after which the name may be reused. */
Task *thread_find_for_join(uintptr_t name);
void thread_end_join(Task *thread, bool joined);

/* The memory of these objects, and of locks and operations, is being recycled. */
void sync_objects_forget(Range range);

#endif
