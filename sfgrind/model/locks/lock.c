/* Locks, and the sections in which tasks hold them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/locks/lock_parts.h"
#include "model/locks/word_lock.h"

static PortMap locks;
static uint64_t locks_made;
static PortPool lock_pool = PORT_POOL(MEMORY_MODEL, sizeof(Lock));
static PortPool section_pool = PORT_POOL(MEMORY_MODEL, sizeof(Section));

static void release_lock(Lock *lock)
{
   SF_ASSERT(lock->references);
   if (!--lock->references)
      port_give(&lock_pool, lock);
}

Section *section_hold(Section *section)
{
   section->references++;
   return section;
}

void section_release(Section *section)
{
   SF_ASSERT(!section || section->references);
   if (!section || --section->references)
      return;
   if (section->acquired)
      model.engine->drop_step(section->acquired);
   edge_clear(&section->released);
   release_lock(section->lock);
   port_give(&section_pool, section);
}

static Lock *lock_for(uintptr_t key)
{
   Lock *lock = port_map_find(&locks, key);
   if (!lock) {
      lock = port_take(&lock_pool);
      *lock = (Lock){.references = 1, .key = key, .number = ++locks_made};
      port_map_add(&locks, key, lock);
   }
   return lock;
}

void lock_acquire_at(uintptr_t key, LockMode mode, uintptr_t return_address)
{
   Task *task = model.task;
   Section *section = section_of(task, key);
   if (section) {
      section->depth++;
      return;
   }
   word_acquire_deferred(task);
   strand_end();
   section = port_take(&section_pool);
   *section =
      (Section){.depth = 1, .lock = lock_for(key), .mode = mode, .taken_at = return_address};
   section->lock->references++;
   if (mode != LOCK_SHARED)
      section->lock->holder = task;
   section_order_acquire(task, section);
   lockset_change(task, section, NULL);
   if (SF_UNLIKELY(section->lock->overwritten_by == task->number))
      section_take_over(section, section->lock->overwritten);
}

static void end_section(Task *holder, Section *section, Task *releaser)
{
   strand_end();
   section_hold(section);
   lockset_change(holder, NULL, section);
   if (section->lock->holder == holder)
      section->lock->holder = NULL;
   section_end_lending(section);
   section_order_release(releaser, section);
   section_release(section);
}

bool lock_release(uintptr_t key)
{
   Section *section = section_of(model.task, key);
   if (section && !--section->depth)
      end_section(model.task, section, model.task);
   return section != NULL;
}

void lock_release_for_holder(uintptr_t key)
{
   const Lock *lock = port_map_find(&locks, key);
   Section *section = lock && lock->holder ? section_of(lock->holder, key) : NULL;
   if (section) {
      section->given_back_by_another = true;
      end_section(lock->holder, section, model.task);
   }
}

bool lock_is_held(uintptr_t key)
{
   return section_of(model.task, key) != NULL;
}

static void drop_lock(void *value)
{
   Lock *lock = value;
   lock->forgotten = true;
   lock_forget_takeovers(lock);
   lock_forget_order(lock);
   release_lock(lock);
}

void locks_forget(Range keys)
{
   port_map_remove_range(&locks, keys, drop_lock);
}

void lock_void(uintptr_t key)
{
   const Lock *lock = port_map_find(&locks, key);
   Task *holder = lock ? lock->holder : NULL;
   Section *section = holder ? section_of(holder, key) : NULL;
   if (section)
      end_section(holder, section, holder);
   locks_forget((Range){key, key + 1});
}

Misuse locks_abandon(Task *task)
{
   Misuse misuse = section_of(task, LOCK_KEY_ISOLATED)    ? "the task ends inside an isolated block"
                   : section_of(task, LOCK_KEY_OPERATION) ? "the task ends inside an operation"
                                                          : NULL;
   Lockset *held = lockset_hold(task->run->locks);
   for (uint32_t i = 0; i < lockset_count(held); i++)
      end_section(task, held->section[i], task);
   lockset_release(held);
   return misuse;
}
