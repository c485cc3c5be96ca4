/* Numbered objects.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "port/id_pool.h"

/* An object of a cache line's size is to lie in one. Chunks are never freed. */
static char *new_chunk(const IdPool *pool)
{
   enum { CACHE_LINE = 64 };
   char *chunk = port_alloc(pool->use, (size_t)ID_CHUNK * pool->size + CACHE_LINE);
   return chunk + -(uintptr_t)chunk % CACHE_LINE;
}

uint32_t id_pool_extend(IdPool *pool)
{
   if (pool->highest == pool->limit)
      port_exhausted(pool->what);
   uint32_t id = ++pool->highest, chunk = id >> ID_CHUNK_BITS;
   if (chunk == pool->chunk_capacity) {
      pool->chunk_capacity = chunk ? 2 * chunk : 16;
      pool->chunks = port_resize(pool->use, pool->chunks, chunk * sizeof(char *),
                                 pool->chunk_capacity * sizeof(char *));
   }
   if (id == 1 || id % ID_CHUNK == 0)
      pool->chunks[chunk] = new_chunk(pool);
   return id;
}
