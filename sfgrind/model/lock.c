/* Locks, their sections, and sets of them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/lock.h"

enum { EXPOSED_SECTIONS_KEPT = 8, TAKEOVERS_KEPT = 64 };

/* One holding of a lock. */
typedef struct {
   uint32_t references, depth;
   uintptr_t key;
   uint64_t lock_number;
   LockMode mode;
   bool exposed; /* an edge left the holder meanwhile, so others may know of the acquire */
   bool forked, took_over;
   OrderStep *acquired;
   Edge released;
} Section;

/* The last time that a task, under the lock, overwrote what another had read under it. */
typedef struct Takeover {
   struct Takeover *older;
   uint64_t task_number, era;
   OrderStep *step;
} Takeover;

typedef struct {
   uint64_t number;
   Task *holder; /* of the exclusive section, if any */
   Edge all_releases, forking_releases;
   Section *exposed[EXPOSED_SECTIONS_KEPT]; /* the latest first */
   Takeover *takeovers;
} Lock;

struct Lockset {
   uint32_t references, count;
   Section *section[];
};

static PortMap locks;
static uint64_t locks_made;
static PortPool lock_pool = PORT_POOL(MEMORY_MODEL, sizeof(Lock));
static PortPool section_pool = PORT_POOL(MEMORY_MODEL, sizeof(Section));
static PortPool single_lock_sets = PORT_POOL(MEMORY_MODEL, sizeof(Lockset) + sizeof(Section *));

static void section_release(Section *section)
{
   if (!section || --section->references)
      return;
   if (section->acquired)
      model.engine->drop_step(section->acquired);
   edge_clear(&section->released);
   port_give(&section_pool, section);
}

static size_t lockset_size(uint32_t count)
{
   return sizeof(Lockset) + count * sizeof(Section *);
}

static uint32_t count_of(const Lockset *set)
{
   return set ? set->count : 0;
}

Lockset *lockset_hold(Lockset *set)
{
   if (set)
      set->references++;
   return set;
}

void lockset_release(Lockset *set)
{
   if (!set || --set->references)
      return;
   for (uint32_t i = 0; i < set->count; i++)
      section_release(set->section[i]);
   if (set->count == 1)
      port_give(&single_lock_sets, set);
   else
      port_free(MEMORY_MODEL, set, lockset_size(set->count));
}

static void change_locks(Task *task, Section *added, const Section *removed)
{
   Lockset *old = task->run->locks, *set = NULL;
   uint32_t count = count_of(old) + (added ? 1 : -1);
   if (count) {
      set =
         count == 1 ? port_take(&single_lock_sets) : port_alloc(MEMORY_MODEL, lockset_size(count));
      *set = (Lockset){.references = 1};
      for (uint32_t i = 0; i <= count_of(old); i++) {
         Section *section = i < count_of(old) ? old->section[i] : added;
         if (section && section != removed) {
            section->references++;
            set->section[set->count++] = section;
         }
      }
   }
   task->run->locks = set;
   lockset_release(old);
}

static Section *section_of(const Task *task, uintptr_t key)
{
   const Lockset *set = task->run->locks;
   for (uint32_t i = count_of(set); i-- > 0;)
      if (set->section[i]->key == key)
         return set->section[i];
   return NULL;
}

static Lock *lock_of(const Section *section)
{
   Lock *lock = port_map_find(&locks, section->key);
   return lock && lock->number == section->lock_number ? lock : NULL;
}

static bool may_order(const Section *section)
{
   return section->mode != LOCK_ISOLATING && model.lock_order == LOCK_ORDER_DATA;
}

static bool sections_exclude(const Section *a, const Section *b)
{
   return a->lock_number == b->lock_number && (a->mode != LOCK_SHARED || b->mode != LOCK_SHARED);
}

static void follow_forced_releases(Task *task, const Lock *lock, const Section *section)
{
   /* Access sets do not tell whose value a section reads, so it may be anyone's. */
   edge_wait(task, model.engine->checks_at_joins ? &lock->all_releases : &lock->forking_releases);
   for (int i = 0; i < EXPOSED_SECTIONS_KEPT && lock->exposed[i]; i++) {
      Section *earlier = lock->exposed[i];
      if (sections_exclude(earlier, section)
          && model.engine->precedes(earlier->acquired, task->order)
          && !edge_is_seen(task, &earlier->released))
         edge_wait(task, &earlier->released);
   }
}

void lock_acquire(uintptr_t key, LockMode mode)
{
   Task *task = model.task;
   Section *section = section_of(task, key);
   if (section) {
      section->depth++;
      return;
   }
   Lock *lock = port_map_find(&locks, key);
   if (!lock) {
      lock = port_take(&lock_pool);
      *lock = (Lock){.number = ++locks_made};
      port_map_add(&locks, key, lock);
   }
   strand_end();
   section = port_take(&section_pool);
   *section = (Section){.depth = 1, .key = key, .lock_number = lock->number, .mode = mode};
   if (mode != LOCK_SHARED)
      lock->holder = task;
   if (may_order(section)) {
      follow_forced_releases(task, lock, section);
      section->acquired = model.engine->step(task->order);
   }
   change_locks(task, section, NULL);
}

static void keep_exposed(Lock *lock, Section *section)
{
   section_release(lock->exposed[EXPOSED_SECTIONS_KEPT - 1]);
   for (int i = EXPOSED_SECTIONS_KEPT - 1; i > 0; i--)
      lock->exposed[i] = lock->exposed[i - 1];
   lock->exposed[0] = section;
   section->references++;
}

static void end_section(Task *holder, Section *section, Task *releaser)
{
   strand_end();
   Lock *lock = lock_of(section);
   section->references++;
   change_locks(holder, NULL, section);
   if (lock && lock->holder == holder)
      lock->holder = NULL;
   if (lock && may_order(section)) {
      edge_signal(releaser, &section->released);
      edge_signal(releaser, &lock->all_releases);
      if (section->forked)
         edge_signal(releaser, &lock->forking_releases);
      else if (section->exposed && section->released.order)
         keep_exposed(lock, section);
   }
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
      section->forked = true;
      end_section(lock->holder, section, model.task);
   }
}

bool lock_is_held(uintptr_t key)
{
   return section_of(model.task, key) != NULL;
}

static void drop_takeover(Takeover **link)
{
   Takeover *takeover = *link;
   *link = takeover->older;
   model.engine->drop_step(takeover->step);
   port_free(MEMORY_MODEL, takeover, sizeof *takeover);
}

static void drop_lock(void *value)
{
   Lock *lock = value;
   while (lock->takeovers)
      drop_takeover(&lock->takeovers);
   edge_clear(&lock->all_releases);
   edge_clear(&lock->forking_releases);
   for (int i = 0; i < EXPOSED_SECTIONS_KEPT; i++)
      section_release(lock->exposed[i]);
   port_give(&lock_pool, lock);
}

void locks_forget(Range keys)
{
   port_map_remove_range(&locks, keys, drop_lock);
}

void locks_note_outgoing_edge(Task *task)
{
   for (uint32_t i = 0; i < task->run->locks->count; i++)
      task->run->locks->section[i]->exposed = true;
}

void locks_note_fork(Task *task)
{
   for (uint32_t i = 0; i < task->run->locks->count; i++) {
      Section *section = task->run->locks->section[i];
      const Lock *lock = section->forked || !may_order(section) ? NULL : lock_of(section);
      section->forked = true;
      if (lock)
         edge_wait(task, &lock->all_releases);
   }
}

Misuse locks_abandon(Task *task)
{
   Misuse misuse = section_of(task, LOCK_KEY_ISOLATED)    ? "the task ends inside an isolated block"
                   : section_of(task, LOCK_KEY_OPERATION) ? "the task ends inside an operation"
                                                          : NULL;
   Lockset *held = lockset_hold(task->run->locks);
   for (uint32_t i = 0; i < count_of(held); i++)
      end_section(task, held->section[i], task);
   lockset_release(held);
   return misuse;
}

bool locksets_exclude(const Lockset *a, const Lockset *b)
{
   for (uint32_t i = 0; i < count_of(a); i++)
      for (uint32_t j = 0; j < count_of(b); j++)
         if (sections_exclude(a->section[i], b->section[j]))
            return true;
   return false;
}

bool lockset_within(const Lockset *a, const Lockset *b)
{
   for (uint32_t i = 0; i < count_of(a); i++) {
      const Section *mine = a->section[i];
      bool matched = false;
      for (uint32_t j = 0; j < count_of(b) && !matched; j++)
         matched = mine->lock_number == b->section[j]->lock_number
                   && (mine->mode == LOCK_SHARED || b->section[j]->mode != LOCK_SHARED);
      if (!matched)
         return false;
   }
   return true;
}

static const Section *ordering_section(const Lockset *writer, uint32_t index)
{
   const Lockset *mine = model.task->run->locks;
   const Section *theirs = writer->section[index];
   for (uint32_t j = 0; j < count_of(mine) && theirs->released.order; j++)
      if (sections_exclude(theirs, mine->section[j]))
         return theirs;
   return NULL;
}

bool lockset_orders_reader(const Lockset *writer)
{
   for (uint32_t i = 0; i < count_of(writer); i++)
      if (ordering_section(writer, i))
         return true;
   return false;
}

bool lockset_follow_writer(const Lockset *writer)
{
   bool followed = false;
   for (uint32_t i = 0; i < count_of(writer); i++) {
      const Section *section = ordering_section(writer, i);
      followed |= section && edge_wait(model.task, &section->released);
   }
   return followed;
}

static Section *section_to_take_over(const Section *reader)
{
   Section *mine = reader->released.order ? section_of(model.task, reader->key) : NULL;
   return mine && !mine->took_over && sections_exclude(mine, reader) ? mine : NULL;
}

bool lockset_yields_to_writer(const Lockset *reader)
{
   for (uint32_t i = 0; i < count_of(reader); i++)
      if (section_to_take_over(reader->section[i]))
         return true;
   return false;
}

static void add_takeover(Lock *lock)
{
   Takeover **link = &lock->takeovers;
   for (int kept = 1; *link && kept < TAKEOVERS_KEPT && (*link)->task_number != model.task->number;
        kept++)
      link = &(*link)->older;
   if (*link)
      drop_takeover(link);
   Takeover *takeover = port_alloc(MEMORY_MODEL, sizeof *takeover);
   *takeover = (Takeover){lock->takeovers, model.task->number, strands_begun(),
                          model.engine->step(model.task->order)};
   lock->takeovers = takeover;
}

void lockset_take_over(const Lockset *reader)
{
   for (uint32_t i = 0; i < count_of(reader); i++) {
      Section *mine = section_to_take_over(reader->section[i]);
      Lock *lock = mine ? lock_of(mine) : NULL;
      if (lock) {
         mine->took_over = true;
         add_takeover(lock);
      }
   }
}

bool locks_were_taken_over(const Strand *earlier)
{
   for (uint32_t i = 0; i < count_of(earlier->locks); i++) {
      const Lock *lock = lock_of(earlier->locks->section[i]);
      for (const Takeover *takeover = lock ? lock->takeovers : NULL;
           takeover && takeover->era > earlier->number; takeover = takeover->older)
         if (model.engine->precedes(takeover->step, model.task->order))
            return true;
   }
   return false;
}
