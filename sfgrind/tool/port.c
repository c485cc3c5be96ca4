/* The port layer, on Valgrind's core.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "tool/port.h"
#include "errors/notes.h"
#include "port/host.h"
#include "process/memory.h"
#include "process/thread.h"
#include "tool/valgrind_api.h"
#include "verdict/conflict.h"

enum { POOL_CHUNK_BYTES = 64 * 1024 };

typedef struct {
   size_t now, peak;
} MemoryCount;

static MemoryCount memory_counts[MEMORY_USES];
static const char *const memory_use_names[MEMORY_USES] = {"model", "order", "history", "tool"};
static size_t total, limit = SIZE_MAX;

/* The maps are trees. This finds what is looked up again and again, such as a lock, in one step. */
enum { FOUND_BITS = 13 };
typedef struct {
   const WordFM *tree;
   uintptr_t key;
   void *value;
} Found;
static Found found[1 << FOUND_BITS];

void port_limit_memory(size_t bytes)
{
   limit = bytes;
}

void port_print_memory(void)
{
   for (int use = 0; use < MEMORY_USES; use++)
      VG_(dmsg)("sfgrind: memory for %s: %'lu KB, at most %'lu KB\n", memory_use_names[use],
                memory_counts[use].now >> 10, memory_counts[use].peak >> 10);
}

static void count(MemoryUse use, size_t added, size_t removed)
{
   MemoryCount *counted = &memory_counts[use];
   counted->now += added - removed;
   counted->peak = SF_MAX(counted->peak, counted->now);
   total += added - removed;
   if (SF_UNLIKELY(total > limit)) {
      limit = SIZE_MAX;
      port_exhausted("memory (see --max-memory)");
   }
}

void *port_alloc(MemoryUse use, size_t size)
{
   count(use, size, 0);
   return VG_(calloc)(memory_use_names[use], 1, size);
}

void port_free(MemoryUse use, void *block, size_t size)
{
   if (!block)
      return;
   count(use, 0, size);
   VG_(free)(block);
}

void *port_resize(MemoryUse use, void *block, size_t old_size, size_t new_size)
{
   count(use, new_size, old_size);
   return VG_(realloc)(memory_use_names[use], block, new_size);
}

void port_exhausted(const char *what)
{
   verdict_finish();
   errors_stop_run(what);
}

void port_assertion_failed(const char *condition, const char *file, int line)
{
   VG_(assert_fail)(False, condition, file, line, "", "");
}

static __attribute__((noinline)) void *take_new(PortPool *pool)
{
   if (!pool->host)
      pool->host = VG_(newPA)(VG_ROUNDUP(pool->size, sizeof(UWord)), POOL_CHUNK_BYTES / pool->size,
                              VG_(malloc), memory_use_names[pool->use], VG_(free));
   count(pool->use, pool->size, 0);
   return VG_(allocEltPA)(pool->host);
}

/* Valgrind's pools never shrink either, so a free object still counts. This list can be inlined. */
void *port_take(PortPool *pool)
{
   void **object = pool->first_free;
   if (SF_UNLIKELY(!object))
      return take_new(pool);
   pool->first_free = *object;
   __builtin_prefetch(pool->first_free, 1);
   return object;
}

void port_give(PortPool *pool, void *object)
{
   *(void **)object = pool->first_free;
   pool->first_free = object;
}

static Found *found_for(const PortMap *map, uintptr_t key)
{
   return &found[(key + (uintptr_t)map->host) * 0x9E3779B97F4A7C15U >> (64 - FOUND_BITS)];
}

void *port_map_find(const PortMap *map, uintptr_t key)
{
   Found *known = found_for(map, key);
   if (known->key == key && known->tree == map->host && map->count)
      return known->value;
   UWord value;
   if (!map->count || !VG_(lookupFM)(map->host, NULL, &value, key))
      return NULL;
   *known = (Found){map->host, key, (void *)value};
   return known->value;
}

void port_map_add(PortMap *map, uintptr_t key, void *value)
{
   if (!map->host)
      map->host = VG_(newFM)(VG_(malloc), "map", VG_(free), NULL);
   Bool was_present = VG_(addToFM)(map->host, key, (UWord)value);
   tl_assert(value && !was_present);
   map->count++;
   if (range_holds(map->gap, key))
      map->gap = (Range){0};
}

void *port_map_remove(PortMap *map, uintptr_t key)
{
   UWord value;
   if (!map->count || !VG_(delFromFM)(map->host, NULL, &value, key))
      return NULL;
   map->count--;
   found_for(map, key)->tree = NULL;
   return (void *)value;
}

/* Most ranges of memory that die hold no key. The gap between two keys that was found last answers
 * for those without a search. */
void port_map_remove_range(PortMap *map, Range keys, void (*drop)(void *))
{
   while (map->count && (keys.start < map->gap.start || keys.end > map->gap.end)) {
      UWord below, key = keys.start;
      if (VG_(findBoundsFM)(map->host, &below, NULL, &key, NULL, 0, 0, UINTPTR_MAX, 0, keys.start))
         map->gap = (Range){below + 1, key};
      if (key >= keys.end)
         return;
      drop(port_map_remove(map, key));
   }
}

void port_map_clear(PortMap *map, void (*drop)(void *))
{
   if (!map->host)
      return;
   UWord key, value;
   VG_(initIterFM)(map->host);
   while (VG_(nextIterFM)(map->host, &key, &value)) {
      found_for(map, key)->tree = NULL;
      if (drop)
         drop((void *)value);
   }
   VG_(deleteFM)(map->host, NULL, NULL);
   *map = (PortMap){0};
}

Where *host_stack(void)
{
   return VG_(record_ExeContext)(running_thread->tid, 0);
}

bool host_holds_pointer(uintptr_t word)
{
   return VG_(am_is_valid_for_client)(word, sizeof(Addr), VKI_PROT_READ)
              && VG_(am_is_valid_for_client)(*(const Addr *)word, 1, VKI_PROT_WRITE);
}

bool host_is_read_only(uintptr_t address)
{
   return memory_is_read_only(address);
}
