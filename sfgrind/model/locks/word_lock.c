/* Telling a lock from a flag, a count or a pointer by what is done to it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/locks/word_lock.h"
#include "model/locks/lock_parts.h"

/* A task that takes more words than this without giving one back is marking them, and so is code
 * whose trials have failed so often and never passed. */
enum { MOST_ON_TRIAL = 4, FAILURES_ALLOWED = 8 };

struct DeferredAcquire {
   uintptr_t address;
   Edge edge;
};

static PortPool deferrals = PORT_POOL(MEMORY_MODEL, sizeof(DeferredAcquire));
static PortPool takers_edges = PORT_POOL(MEMORY_MODEL, sizeof(Edge));
static PortMap failures; /* of int, by code; negative once it has taken a lock */

static void cancel_deferred(TaskRun *run)
{
   edge_clear(&run->deferred->edge);
   port_give(&deferrals, run->deferred);
   run->deferred = NULL;
}

uintptr_t word_deferred(void)
{
   return model.task->run->deferred ? model.task->run->deferred->address : 0;
}

bool word_acquire_deferred(Task *task)
{
   if (SF_LIKELY(!task->run || !task->run->deferred))
      return false;
   edge_wait(task, &task->run->deferred->edge);
   cancel_deferred(task->run);
   return true;
}

static void cancel_deferred_on(uintptr_t address)
{
   if (word_deferred() == address)
      cancel_deferred(model.task->run);
}

static void defer_acquire(const AtomicWord *word, uintptr_t address)
{
   cancel_deferred_on(address);
   if (!edge_would_order(model.task, &word->edge))
      return;
   word_acquire_deferred(model.task);
   DeferredAcquire *deferred = model.task->run->deferred = port_take(&deferrals);
   deferred->address = address;
   edge_copy(&deferred->edge, &word->edge);
}

static int *failures_of(uintptr_t code)
{
   return port_map_get(&failures, code, MEMORY_MODEL, sizeof(int));
}

static void void_section(uintptr_t address)
{
   const Section *own = section_of(model.task, address);
   if (own && own->tried_by && *failures_of(own->tried_by) >= 0)
      ++*failures_of(own->tried_by);
   lock_void(address);
}

/* A first section has none before it, and its word's next taker will follow it. */
static void make_room_for_trial(void)
{
   Lockset *held = lockset_hold(model.task->run->locks);
   bool is_full = lockset_count(held) - lockset_shown_count(held) >= MOST_ON_TRIAL;
   for (uint32_t i = 0; is_full && i < held->count; i++)
      if (held->section[i]->tried_by)
         void_section(held->section[i]->lock->key);
   lockset_release(held);
}

static void drop_takers_edge(AtomicWord *word)
{
   if (word->for_takers) {
      edge_clear(word->for_takers);
      port_give(&takers_edges, word->for_takers);
   }
   word->for_takers = NULL;
}

/* The word is no lock after all, so the next taker must follow what its sections left unsaid. */
static void disprove(AtomicWord *word, uintptr_t address)
{
   void_section(address);
   drop_takers_edge(word);
   word->is_held = word->is_lock = false;
}

/* False if the swap is to be an ordinary one. */
static bool take(AtomicWord *word, const WordOperation *operation)
{
   if (word->is_held)
      disprove(word, operation->address);
   if (!model.engine->copy_edge || lock_is_held(operation->address)
       || (!word->is_lock && *failures_of(operation->code) >= FAILURES_ALLOWED))
      return false;
   cancel_deferred_on(operation->address);
   if (!word->is_lock)
      make_room_for_trial();
   lock_acquire(operation->address, LOCK_EXCLUSIVE);
   section_of(model.task, operation->address)->tried_by = word->is_lock ? 0 : operation->code;
   if (!word->for_takers)
      edge_copy(word->for_takers = port_take(&takers_edges), &word->edge);
   edge_wait(model.task, word->for_takers);
   return word->is_held = true;
}

static bool give_back(AtomicWord *word, uintptr_t address)
{
   Section *section = section_of(model.task, address);
   cancel_deferred_on(address);
   if (!section)
      return false;
   if (section->tried_by)
      *failures_of(section->tried_by) = -1;
   section->tried_by = 0;
   lock_release(address);
   word->is_held = false;
   word->is_lock = true;
   edge_signal(model.task, &word->edge);
   return true;
}

static bool is_held_by_running_task(const AtomicWord *word)
{
   return word->is_held && word->holder == model.task->number;
}

/* A failed try, a waiter's mark, or the first half of an unlock. What lowers the word may be a
 * reader that leaves, and a word that can hold a pointer may be the head of a list. */
static bool leaves_lock_held(const AtomicWord *word, const WordOperation *operation)
{
   unsigned effects = operation->effects;
   if (is_held_by_running_task(word))
      return effects & ATOMIC_LEAVES_ONE && operation->size == sizeof(int32_t);
   return word->is_held && effects & ATOMIC_SWAPS && !(effects & (ATOMIC_LOCKS | ATOMIC_CLEARS))
          && (!(effects & ATOMIC_TAKES)
              || (effects & ATOMIC_RAISES && operation->size < sizeof(void *)));
}

bool word_begin(AtomicWord *word, WordOperation *operation)
{
   unsigned effects = operation->effects;
   operation->role = leaves_lock_held(word, operation)                 ? WORD_IS_TRIED
                     : effects & ATOMIC_LOCKS && take(word, operation) ? WORD_IS_TAKEN
                                                                       : WORD_IS_USED;
   if (effects & ATOMIC_TAKES && (operation->role == WORD_IS_TAKEN || !word->is_held))
      word->holder = model.task->number;
   if (operation->role != WORD_IS_USED || !(effects & ATOMIC_ACQUIRES))
      return false;
   bool unlocks = is_held_by_running_task(word) && effects & ATOMIC_CLEARS;
   /* The word may be a count that an exchange set and others have counted down, or the head of a
    * list onto which they have pushed. */
   if (unlocks && (!(effects & ATOMIC_TAKES) || operation->size == sizeof(void *)))
      edge_wait(model.task, word->for_takers);
   return !unlocks;
}

bool word_end(AtomicWord *word, const WordOperation *operation)
{
   if (operation->role == WORD_IS_USED)
      return operation->effects & ATOMIC_RELEASES;
   cancel_deferred_on(operation->address);
   /* Whoever sees the word held follows the taker. */
   if (operation->effects & (ATOMIC_TAKES | ATOMIC_LEAVES_ONE))
      edge_signal(model.task, &word->edge);
   if (operation->role == WORD_IS_TRIED)
      defer_acquire(word, operation->address);
   return false;
}

bool word_load(const AtomicWord *word, uintptr_t address)
{
   bool may_only_test = word->is_held ? !is_held_by_running_task(word) : word->is_lock;
   if (may_only_test)
      defer_acquire(word, address);
   return !may_only_test;
}

void word_release(AtomicWord *word, uintptr_t address, unsigned effects)
{
   bool by_holder = is_held_by_running_task(word);
   /* The holder may also swap in what is there already. */
   if ((by_holder && effects & ATOMIC_CLEARS && give_back(word, address))
       || (word->is_held && effects & ATOMIC_CHANGES_NOTHING))
      return;
   if (word->is_held && (by_holder || effects & ATOMIC_CLEARS))
      disprove(word, address);
   edge_signal(model.task, &word->edge);
   if (word->for_takers)
      edge_signal(model.task, word->for_takers);
}

void word_clear(AtomicWord *word)
{
   edge_clear(&word->edge);
   drop_takers_edge(word);
}
