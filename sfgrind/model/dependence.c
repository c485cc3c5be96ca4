/* The siblings that name one address form generations: one writer, or a run of tasks with the same
 * other kind. Each task waits for the generation before its own. A task that names all memory
 * waits for the latest generation of every address, and takes the place of them all.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/dependence.h"
#include "model/locks/lock.h"

typedef struct {
   uint32_t references;
   DependKind kind;
   uint64_t number;
   Edge completed;
} Generation;

typedef struct {
   Generation *previous, *own; /* a task's link may lack either */
} Link;

struct Dependences {
   PortMap latest;         /* for its children: from addresses to links */
   Generation *all_memory; /* the latest for any address that is not in that map */
   size_t count, capacity;
   Link *links; /* its own */
   Edge prerequisite;
};

static PortPool generations = PORT_POOL(MEMORY_MODEL, sizeof(Generation));
static PortPool latest_links = PORT_POOL(MEMORY_MODEL, sizeof(Link));
static uint64_t generations_made;

static Dependences *dependences_of(Task *task)
{
   OmpTask *omp = omp_of(task);
   if (!omp->dependences)
      omp->dependences = port_alloc(MEMORY_MODEL, sizeof(Dependences));
   return omp->dependences;
}

static Generation *hold(Generation *generation)
{
   if (generation)
      generation->references++;
   return generation;
}

static void release(Generation *generation)
{
   if (!generation || --generation->references)
      return;
   uintptr_t key = LOCK_KEY_PRIVATE(generation->number);
   if (generation->kind == DEPEND_MUTEX)
      locks_forget((Range){key, key + 1});
   edge_clear(&generation->completed);
   port_give(&generations, generation);
}

static Generation *new_generation(DependKind kind)
{
   Generation *generation = port_take(&generations);
   *generation = (Generation){.references = 1, .kind = kind, .number = ++generations_made};
   return generation;
}

static void add_link(Task *task, Generation *previous, Generation *generation)
{
   Dependences *own = dependences_of(task);
   own->links =
      port_reserve(MEMORY_MODEL, own->links, &own->capacity, own->count + 1, sizeof(Link));
   own->links[own->count++] = (Link){hold(previous), hold(generation)};
}

static void drop_latest(void *value)
{
   Link *link = value;
   release(link->previous);
   release(link->own);
   port_give(&latest_links, link);
}

static Task *superseding; /* port_map_clear passes no context */

static void supersede_latest(void *value)
{
   add_link(superseding, ((Link *)value)->own, NULL);
   drop_latest(value);
}

static void depend_on_all_memory(Task *task, Dependences *siblings)
{
   superseding = task;
   port_map_clear(&siblings->latest, supersede_latest);
   Generation *previous = siblings->all_memory;
   siblings->all_memory = new_generation(DEPEND_OUT);
   add_link(task, previous, siblings->all_memory);
   release(previous);
}

/* The task joins the address's latest generation if both are of one kind that does not write.
 * Otherwise it begins the next. */
void dependence_add(Task *task, uintptr_t address, DependKind kind)
{
   Dependences *siblings = dependences_of(task->parent);
   if (kind == DEPEND_ALL_MEMORY) {
      depend_on_all_memory(task, siblings);
      return;
   }
   Link *latest = port_map_find(&siblings->latest, address);
   if (!latest) {
      latest = port_take(&latest_links);
      *latest = (Link){.own = hold(siblings->all_memory)};
      port_map_add(&siblings->latest, address, latest);
   }
   if (!latest->own || kind == DEPEND_OUT || kind != latest->own->kind) {
      release(latest->previous);
      *latest = (Link){latest->own, new_generation(kind)};
   }
   add_link(task, latest->previous, latest->own);
}

static bool is_mutex(const Generation *generation)
{
   return generation && generation->kind == DEPEND_MUTEX;
}

void dependences_add_prerequisite(Task *task, Edge *edge)
{
   Dependences *own = dependences_of(task);
   edge_clear(&own->prerequisite);
   own->prerequisite = *edge;
   *edge = (Edge){0};
}

/* The tasks of a mutexinoutset generation may run in any order, one at a time, so they share a
 * lock. */
void dependences_await(Task *task)
{
   const Dependences *own = omp_of(task)->dependences;
   for (uint32_t i = 0; own && i < own->count; i++) {
      if (own->links[i].previous)
         edge_wait_for(CONSTRUCT_DEPEND, task, &own->links[i].previous->completed);
      if (is_mutex(own->links[i].own))
         lock_acquire(LOCK_KEY_PRIVATE(own->links[i].own->number), LOCK_ISOLATING);
   }
}

void dependences_unlock(Task *task)
{
   const Dependences *own = omp_of(task)->dependences;
   for (uint32_t i = 0; own && i < own->count; i++)
      if (is_mutex(own->links[i].own))
         lock_release(LOCK_KEY_PRIVATE(own->links[i].own->number));
}

void dependences_satisfy(Task *task)
{
   Dependences *own = omp_of(task)->dependences;
   if (!own)
      return;
   edge_wait(task, &own->prerequisite);
   if (own->count && model.engine->satisfy)
      model.engine->satisfy(task->order);
   for (uint32_t i = 0; i < own->count; i++)
      if (own->links[i].own)
         edge_signal(task, &own->links[i].own->completed);
}

void dependences_forget_children(OmpTask *omp)
{
   if (!omp->dependences)
      return;
   port_map_clear(&omp->dependences->latest, drop_latest);
   release(omp->dependences->all_memory);
   omp->dependences->all_memory = NULL;
}

void dependences_destroy(OmpTask *omp)
{
   Dependences *own = omp->dependences;
   if (!own)
      return;
   dependences_forget_children(omp);
   for (uint32_t i = 0; i < own->count; i++) {
      release(own->links[i].previous);
      release(own->links[i].own);
   }
   edge_clear(&own->prerequisite);
   port_free(MEMORY_MODEL, own->links, own->capacity * sizeof(Link));
   port_free(MEMORY_MODEL, own, sizeof *own);
}
