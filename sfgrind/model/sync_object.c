/* Signals, barriers and threads.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/sync_object.h"
#include "model/lock.h"
#include "model/operation.h"

typedef struct {
   uint32_t parties, arrived;
   Edge filling, passed;
} Barrier;

static PortMap signals, barriers, threads;

void sync_signal(uintptr_t object)
{
   edges_signal(&signals, object);
}

void sync_wait(uintptr_t object)
{
   edges_wait(CONSTRUCT_SIGNAL, &signals, object);
}

static void drop_barrier(void *value)
{
   Barrier *barrier = value;
   edge_clear(&barrier->filling);
   edge_clear(&barrier->passed);
   port_free(MEMORY_MODEL, barrier, sizeof *barrier);
}

void barrier_create(uintptr_t object, uint32_t parties)
{
   port_map_remove_range(&barriers, (Range){object, object + 1}, drop_barrier);
   Barrier *barrier = port_alloc(MEMORY_MODEL, sizeof *barrier);
   barrier->parties = parties;
   port_map_add(&barriers, object, barrier);
}

/* A thread that is quick to arrive again must not be seen by those still leaving. */
void barrier_arrive(uintptr_t object)
{
   Barrier *barrier = port_map_find(&barriers, object);
   if (!barrier)
      return;
   edge_signal(model.task, &barrier->filling);
   if (++barrier->arrived == barrier->parties) {
      edge_clear(&barrier->passed);
      *barrier = (Barrier){.parties = barrier->parties, .passed = barrier->filling};
   }
}

void barrier_leave(uintptr_t object)
{
   const Barrier *barrier = port_map_find(&barriers, object);
   if (barrier)
      edge_wait_for(CONSTRUCT_SIGNAL, model.task, &barrier->passed);
}

Task *thread_declare(uintptr_t name, Where *where)
{
   Task *thread = task_declare(model.task, TASK_THREAD, NULL, NULL, where);
   task_release(port_map_remove(&threads, name));
   port_map_add(&threads, name, task_hold(thread));
   return thread;
}

Task *thread_find_for_join(uintptr_t name)
{
   return task_hold(port_map_find(&threads, name));
}

void thread_end_join(Task *thread, bool joined)
{
   if (joined && model.task && thread->state == TASK_ENDED)
      task_get(model.task, thread);
   task_release(thread);
}

void sync_objects_forget(Range range)
{
   port_map_remove_range(&signals, range, edges_drop);
   port_map_remove_range(&barriers, range, drop_barrier);
   locks_forget(range);
   operations_forget(range);
}
