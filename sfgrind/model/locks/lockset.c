/* Sets of sections.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/locks/lock_parts.h"

static PortPool single_lock_sets = PORT_POOL(MEMORY_MODEL, sizeof(Lockset) + sizeof(Section *));

static size_t lockset_size(uint32_t count)
{
   return sizeof(Lockset) + count * sizeof(Section *);
}

Lockset *lockset_hold(Lockset *set)
{
   if (set)
      set->references++;
   return set;
}

void lockset_release(Lockset *set)
{
   SF_ASSERT(!set || set->references);
   if (!set || --set->references)
      return;
   for (uint32_t i = 0; i < set->count; i++)
      section_release(set->section[i]);
   if (set->count == 1)
      port_give(&single_lock_sets, set);
   else
      port_free(MEMORY_MODEL, set, lockset_size(set->count));
}

void lockset_change(Task *task, Section *added, const Section *removed)
{
   Lockset *old = task->run->locks, *set = NULL;
   uint32_t count = lockset_count(old) + (added ? 1 : -1);
   if (count) {
      set =
         count == 1 ? port_take(&single_lock_sets) : port_alloc(MEMORY_MODEL, lockset_size(count));
      *set = (Lockset){.references = 1};
      for (uint32_t i = 0; i <= lockset_count(old); i++) {
         Section *section = i < lockset_count(old) ? old->section[i] : added;
         if (section && section != removed)
            set->section[set->count++] = section_hold(section);
      }
   }
   SF_ASSERT(lockset_count(set) == count);
   if (count == 1)
      set->only_guard = lockset_guard(set, 0);
   task->run->locks = set;
   lockset_release(old);
}

Section *section_of(const Task *task, uintptr_t key)
{
   const Lockset *set = task->run->locks;
   for (uint32_t i = lockset_count(set); i-- > 0;)
      if (set->section[i]->lock->key == key)
         return set->section[i];
   return NULL;
}

bool large_locksets_exclude(const Lockset *a, const Lockset *b)
{
   for (uint32_t i = 0; i < lockset_count(a); i++)
      for (uint32_t j = 0; j < lockset_count(b); j++)
         if (sections_exclude(a->section[i], b->section[j]))
            return true;
   return false;
}

bool large_lockset_within(const Lockset *a, const Lockset *b)
{
   for (uint32_t i = 0; i < lockset_count(a); i++) {
      const Section *mine = a->section[i];
      bool matched = false;
      for (uint32_t j = 0; j < lockset_count(b) && !matched; j++)
         matched = mine->lock == b->section[j]->lock
                   && (mine->mode == LOCK_SHARED || b->section[j]->mode != LOCK_SHARED);
      if (!matched)
         return false;
   }
   return true;
}

uint32_t lockset_shown_count(const Lockset *set)
{
   uint32_t count = 0;
   for (uint32_t i = 0; i < lockset_count(set); i++)
      count += !set->section[i]->tried_by;
   return count;
}

HeldLock lockset_shown(const Lockset *set, uint32_t index)
{
   uint32_t i = 0;
   while (set->section[i]->tried_by || index--)
      i++;
   const Section *section = set->section[i];
   return (HeldLock){section->lock->key, section->taken_at, section->mode, lockset_guard(set, i)};
}

Guard lockset_guard(const Lockset *set, uint32_t index)
{
   const Section *section = set->section[index];
   return section->lock->number << 1 | (section->mode != LOCK_SHARED);
}

bool lockset_has_guard(const Lockset *set, Guard guard)
{
   for (uint32_t i = 0; guard && i < lockset_count(set); i++)
      if (lockset_guard(set, i) == guard || lockset_guard(set, i) == (guard | 1))
         return true;
   return false;
}
