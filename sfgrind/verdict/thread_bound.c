/* Storage that a task gets from the thread that happens to run it.
 *
 * In the simple model, two parallel tasks race on whatever both touch. But had they run on two
 * threads, each would have had its own thread's TLS, stack and scratch, so meeting there on one is
 * no race. A "host" is a thread's or an implicit task's own task, which other tasks run on top of.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/tbb_terms.h"
#include "process/memory.h"
#include "process/mpi_call.h"
#include "verdict/slots.h"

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
   return task == host || (task->named_job && task->parent == host) || !descends_from(task, host)
          || (host->kind == TASK_IMPLICIT && task->thread_task == host && aware);
}

static bool hosted_here(const Task *task)
{
   return is_host(task) && task->run && task->run->thread == model.thread;
}

/* A piece of a TBB loop is split off before its parent's own share of the loop begins. */
static bool may_hand_down(const Task *allocator, const Task *task)
{
   bool split_off = task->kind == TASK_TBB && task->child_scope == allocator->child_scope
                    && task->tbb_construct >= TBB_ALGORITHM && task->tbb_construct != TBB_FOR_EACH;
   return allocator == task->parent && !split_off;
}

static Rule rule_for_block(const Task *earlier, const Task *running, const Storage *block)
{
   const Task *allocator = block->allocator;
   if (allocator && hosted_here(allocator) && reaches_through_thread(earlier, allocator)
       && reaches_through_thread(running, allocator))
      return RULE_THREAD_STORAGE;
   if (!earlier->awareness.used_tls || !running->awareness.used_tls)
      return RULE_NONE;
   /* Scratch that a task set up for its thread may lie any number of pointers away from TLS. */
   bool made_by_task = allocator && allocator->awareness.used_tls && !is_host(allocator)
                       && may_pick_by_thread(allocator) && !may_hand_down(allocator, earlier)
                       && !may_hand_down(allocator, running);
   return made_by_task || memory_tls_points_into(block->extent) ? RULE_THREAD_STORAGE : RULE_NONE;
}

/* Narrows `*frames` to those of the task in which the address lies. */
static Rule rule_for_stack(const Task *earlier, const Task *later, uintptr_t address, Range *frames)
{
   const Task *owner = model.task;
   for (; owner && address >= owner->run->stack_top; owner = owner->run->below)
      frames->start = SF_MAX(frames->start, owner->run->stack_top);
   if (!owner)
      return RULE_NONE;
   frames->end = SF_MIN(frames->end, owner->run->stack_top);
   return is_host(owner) && reaches_through_thread(earlier, owner)
                && reaches_through_thread(later, owner)
             ? RULE_THREAD_STORAGE
             : RULE_NONE;
}

/* The answer holds throughout `*extent`. */
static Rule rule_at(const Task *earlier, const Task *later, uintptr_t address, Range *extent)
{

   Storage storage = memory_storage_at(address);
   *extent = storage.extent;
   switch (storage.kind) {
   case STORAGE_TLS:
      return RULE_THREAD_LOCAL;
   case STORAGE_BLOCK:
      return rule_for_block(earlier, later, &storage);
   case STORAGE_STACK:
      return rule_for_stack(earlier, later, address, extent);
   default:
      return RULE_NONE;
   }
}

/* Work that stems from one host may use whatever is that host's, wherever it runs. */
static bool is_hosts_own(uintptr_t address, Range *extent)
{
   Storage storage = memory_storage_at(address);
   *extent = storage.extent;
   if (storage.kind == STORAGE_BLOCK)
      return storage.allocator && storage.allocator->thread_task == model.task->thread_task;
   *extent = (Range){0};
   return !memory_is_static(address);
}

unsigned verdict_unbound_bytes(const Conflict *conflict, Range *holds_within)
{
   const Task *earlier = strand_at(conflict->earlier)->task;
   const Task *later = conflict->later ? strand_at(conflict->later)->task : model.task;
   /* An MPI request uses its starter's storage. Until it is waited for, it does so beside all. */
   later = task_is_mpi_request(later) ? later->parent : later;
   if (task_is_mpi_request(earlier)) {
      if (!earlier->got || earlier->parent == later)
         return conflict->bytes;
      earlier = earlier->parent;
   }
   if (slots_are_seen(conflict, earlier, later)) {
      conflict_note(conflict, RULE_THREAD_SLOT_SEEN);
      return 0;
   }
   Range extent = {0};
   if (follows_by_luck(conflict)) {
      bool is_own = is_hosts_own(conflict->granule + __builtin_ctz(conflict->bytes), &extent);
      *holds_within = range_common(*holds_within, extent);
      if (is_own) {
         conflict_note(conflict, RULE_THREAD_STORAGE);
         return 0;
      }
      if (strand_at(conflict->earlier)->thread != model.thread->id)
         return conflict->bytes;
      extent = (Range){0};
   }
   unsigned unbound = 0;
   Rule rule = RULE_NONE;
   for (unsigned rest = conflict->bytes; rest; rest &= rest - 1) {
      uintptr_t address = conflict->granule + __builtin_ctz(rest);
      if (!range_holds(extent, address)) {
         rule = rule_at(earlier, later, address, &extent);
         *holds_within = range_common(*holds_within, extent);
      }
      unbound |= rule ? 0 : rest & -rest;
   }
   if (!unbound)
      conflict_note(conflict, rule);
   return unbound;
}
