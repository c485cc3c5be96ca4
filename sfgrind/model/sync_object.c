/* Signals, barriers and threads.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/sync_object.h"
#include "model/locks/lock.h"
#include "model/operation.h"
#include "model/wait_group.h"

typedef struct {
   uint32_t parties, arrived;
   Task **waiting; /* those that have arrived */
   size_t capacity;
   Edge round;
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

void sync_forget_signals(uintptr_t object)
{
   port_map_remove_range(&signals, (Range){object, object + 1}, edges_drop);
}

/* If the round is complete, each task that has arrived follows all the others. */
static void end_round(Barrier *barrier, bool complete)
{
   while (barrier->arrived) {
      Task *task = barrier->waiting[--barrier->arrived];
      if (complete && task->run && task->order)
         edge_wait_for(CONSTRUCT_SIGNAL, task, &barrier->round);
      task_release(task);
   }
   edge_clear(&barrier->round);
}

static void drop_barrier(void *value)
{
   Barrier *barrier = value;
   end_round(barrier, false);
   port_free(MEMORY_MODEL, barrier->waiting, barrier->capacity * sizeof(Task *));
   port_free(MEMORY_MODEL, barrier, sizeof *barrier);
}

void barrier_create(uintptr_t object, uint32_t parties)
{
   port_map_remove_range(&barriers, (Range){object, object + 1}, drop_barrier);
   barrier_resize(object, parties);
}

void barrier_resize(uintptr_t object, uint32_t parties)
{
   Barrier *barrier = port_map_get(&barriers, object, MEMORY_MODEL, sizeof *barrier);
   barrier->parties = parties;
   if (barrier->arrived >= parties)
      end_round(barrier, true);
}

/* The last to arrive orders them all. Before the others wake, it may arrive again, or destroy the
 * barrier. */
void barrier_arrive(uintptr_t object)
{
   Barrier *barrier = port_map_find(&barriers, object);
   if (!barrier)
      return;
   edge_signal(model.task, &barrier->round);
   barrier->waiting = port_reserve(MEMORY_MODEL, barrier->waiting, &barrier->capacity,
                                   barrier->arrived + 1, sizeof(Task *));
   barrier->waiting[barrier->arrived] = task_hold(model.task);
   if (++barrier->arrived >= barrier->parties)
      end_round(barrier, true);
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
   wait_groups_forget(range);
}
