/* The siblings that name one address form generations: one writer, or a run of tasks with the same
 * other kind. Each task waits for the generation before its own.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/dependence.h"
#include "model/lock.h"

typedef struct {
   uint32_t references;
   DependKind kind;
   uint64_t number;
   Edge completed;
} Generation;

typedef struct {
   Generation *previous, *own;
} Link;

struct Dependences {
   PortMap latest; /* for its children: from addresses to links */
   uint32_t count, capacity;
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

void dependence_add(Task *task, uintptr_t address, DependKind kind)
{
   PortMap *addresses = &dependences_of(task->parent)->latest;
   Link *latest = port_map_find(addresses, address);
   if (!latest) {
      latest = port_take(&latest_links);
      *latest = (Link){0};
      port_map_add(addresses, address, latest);
   }
   if (!latest->own || kind == DEPEND_OUT || kind != latest->own->kind) {
      release(latest->previous);
      *latest = (Link){latest->own, port_take(&generations)};
      *latest->own = (Generation){.references = 1, .kind = kind, .number = ++generations_made};
   }
   Dependences *own = dependences_of(task);
   if (own->count == own->capacity) {
      own->capacity = 2 * own->count + 4;
      own->links = port_resize(MEMORY_MODEL, own->links, own->count * sizeof(Link),
                               own->capacity * sizeof(Link));
   }
   own->links[own->count++] = (Link){hold(latest->previous), hold(latest->own)};
}

void dependences_add_prerequisite(Task *task, Edge *edge)
{
   Dependences *own = dependences_of(task);
   edge_clear(&own->prerequisite);
   own->prerequisite = *edge;
   *edge = (Edge){0};
}

void dependences_await(Task *task)
{
   const Dependences *own = omp_of(task)->dependences;
   for (uint32_t i = 0; own && i < own->count; i++) {
      if (own->links[i].previous)
         edge_wait_for(CONSTRUCT_DEPEND, task, &own->links[i].previous->completed);
      if (own->links[i].own->kind == DEPEND_MUTEX)
         lock_acquire(LOCK_KEY_PRIVATE(own->links[i].own->number), LOCK_ISOLATING);
   }
}

void dependences_unlock(Task *task)
{
   const Dependences *own = omp_of(task)->dependences;
   for (uint32_t i = 0; own && i < own->count; i++)
      if (own->links[i].own->kind == DEPEND_MUTEX)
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
      edge_signal(task, &own->links[i].own->completed);
}

static void drop_latest(void *value)
{
   Link *link = value;
   release(link->previous);
   release(link->own);
   port_give(&latest_links, link);
}

void dependences_forget_children(OmpTask *omp)
{
   if (omp->dependences)
      port_map_clear(&omp->dependences->latest, drop_latest);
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
