/* The rules for thread-bound storage.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/thread_bound.h"
#include "client/memory.h"

static bool is_host(const Task *task)
{
   return task->thread_task == task;
}

/* Annotated tasks are left out: their runtime's own use of TLS would hide every race. */
static bool may_pick_by_thread(const Task *task)
{
   return is_host(task) || task->kind == TASK_EXPLICIT || task->kind == TASK_JOB;
}

/* It may have indexed any array with its thread's number. A host may have kept that in TLS. */
static bool knows_thread_number(const Task *task)
{
   return may_pick_by_thread(task)
          && (task->awareness.asked_number || (task->awareness.used_tls && is_host(task)));
}

/* The thread or implicit task whose frames hold a stack address, if it is one. */
static const Task *host_of_frame(uintptr_t address)
{
   const Task *task = model.task;
   while (task && address >= task->run->stack_top)
      task = task->run->below;
   return task && is_host(task) ? task : NULL;
}

static bool descends_from(const Task *task, const Task *host)
{
   const Task *thread_task = task->thread_task;
   while (thread_task != host && thread_task->parent)
      thread_task = thread_task->parent->thread_task;
   return thread_task == host;
}

/* A host's descendants may have been handed its storage on purpose; other tasks have not. */
static bool reaches_through_thread(const Task *task, const Task *host)
{
   bool aware = task->awareness.asked_number || task->awareness.used_tls;
   return task == host || !descends_from(task, host)
          || (host->kind == TASK_IMPLICIT && task->thread_task == host && aware);
}

static bool hosted_here(const Task *task)
{
   return is_host(task) && task->run && task->run->thread == model.thread;
}

static bool is_bound_block(const Task *earlier, const Task *running, const Storage *block)
{
   const Task *allocator = block->allocator;
   if (allocator && hosted_here(allocator) && reaches_through_thread(earlier, allocator)
       && reaches_through_thread(running, allocator))
      return true;
   if (!earlier->awareness.used_tls || !running->awareness.used_tls)
      return false;
   /* Scratch that a task set up for its thread may lie any number of pointers away from TLS. */
   bool made_by_task = allocator && allocator->awareness.used_tls && !is_host(allocator)
                       && may_pick_by_thread(allocator) && allocator != earlier->parent
                       && allocator != running->parent;
   return made_by_task || memory_tls_points_into(block->extent);
}

bool is_thread_bound(const Strand *earlier, const Task *later, uintptr_t address, uintptr_t *end)
{
   *end = UINTPTR_MAX;
   bool share_a_slot = earlier->task == later && later->awareness.claimed_slot;
   if (share_a_slot || (knows_thread_number(earlier->task) && knows_thread_number(later)))
      return true;
   Storage storage = memory_storage_at(address);
   *end = storage.extent.end;
   if (storage.kind == STORAGE_BLOCK)
      return is_bound_block(earlier->task, later, &storage);
   if (storage.kind != STORAGE_STACK)
      return storage.kind == STORAGE_TLS;

   const Task *host = host_of_frame(address);
   for (const Task *task = model.task; task; task = task->run->below)
      if (task->run->stack_top > address) {
         *end = SF_MIN(*end, task->run->stack_top);
         break;
      }
   return host && reaches_through_thread(earlier->task, host)
          && reaches_through_thread(later, host);
}
