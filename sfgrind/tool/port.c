/* The port layer, on Valgrind's core.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "tool/port.h"
#include "errors/notes.h"
#include "tool/valgrind_api.h"

enum { POOL_CHUNK_BYTES = 64 * 1024 };

MemoryCount memory_counts[MEMORY_USES];
const char *const memory_use_names[MEMORY_USES] = {"model", "order", "history", "tool"};
static size_t total, limit = SIZE_MAX;

void port_limit_memory(size_t bytes)
{
   limit = bytes;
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
   errors_stop_run(what);
}

void *port_take(PortPool *pool)
{
   if (SF_UNLIKELY(!pool->host))
      pool->host = VG_(newPA)(VG_ROUNDUP(pool->size, sizeof(UWord)), POOL_CHUNK_BYTES / pool->size,
                              VG_(malloc), memory_use_names[pool->use], VG_(free));
   count(pool->use, pool->size, 0);
   return VG_(allocEltPA)(pool->host);
}

void port_give(PortPool *pool, void *object)
{
   memory_counts[pool->use].now -= pool->size;
   total -= pool->size;
   VG_(freeEltPA)(pool->host, object);
}

void *port_map_find(const PortMap *map, uintptr_t key)
{
   UWord value;
   return map->count && VG_(lookupFM)(map->host, NULL, &value, key) ? (void *)value : NULL;
}

void port_map_add(PortMap *map, uintptr_t key, void *value)
{
   if (!map->host)
      map->host = VG_(newFM)(VG_(malloc), "map", VG_(free), NULL);
   VG_(addToFM)(map->host, key, (UWord)value);
   map->count++;
}

void *port_map_remove(PortMap *map, uintptr_t key)
{
   UWord value;
   if (!map->count || !VG_(delFromFM)(map->host, NULL, &value, key))
      return NULL;
   map->count--;
   return (void *)value;
}

void port_map_remove_range(PortMap *map, Range keys, void (*drop)(void *))
{
   while (map->count) {
      UWord key = keys.start;
      VG_(findBoundsFM)(map->host, NULL, NULL, &key, NULL, 0, 0, UINTPTR_MAX, 0, keys.start);
      if (key >= keys.end)
         return;
      drop(port_map_remove(map, key));
   }
}

void port_map_clear(PortMap *map, void (*drop)(void *))
{
   if (!map->host)
      return;
   UWord value;
   VG_(initIterFM)(map->host);
   while (VG_(nextIterFM)(map->host, NULL, &value))
      drop((void *)value);
   VG_(deleteFM)(map->host, NULL, NULL);
   *map = (PortMap){0};
}
