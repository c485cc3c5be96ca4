/* Objects of one size, named by 32-bit numbers where pointers would double a structure's size.
 * Objects never move. 0 names none. A free object's first four bytes link the free list.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PORT_ID_POOL_H
#define SFGRIND_PORT_ID_POOL_H

#include "port/port.h"

enum { ID_CHUNK_BITS = 12, ID_CHUNK = 1 << ID_CHUNK_BITS };

typedef struct {
   const char *what;
   MemoryUse use;
   uint32_t size, limit;
   uint32_t highest, first_free, live, chunk_capacity;
   char **chunks;
} IdPool;
#define ID_POOL(what, use, type, limit) \
   { \
      what, use, sizeof(type), limit, 0, 0, 0, 0, NULL \
   }

static inline void *id_pool_at(const IdPool *pool, uint32_t id, size_t size)
{
   return pool->chunks[id >> ID_CHUNK_BITS] + (size_t)(id & (ID_CHUNK - 1)) * size;
}
#define ID_POOL_AT(pool, type, id) ((type *)id_pool_at(pool, id, sizeof(type)))

uint32_t id_pool_extend(IdPool *pool);

/* The object keeps whatever it held last; a never used one is zero. */
static inline uint32_t id_pool_take(IdPool *pool)
{
   uint32_t id = pool->first_free;
   if (id)
      pool->first_free = *(uint32_t *)id_pool_at(pool, id, pool->size);
   else
      id = id_pool_extend(pool);
   pool->live++;
   return id;
}

static inline void id_pool_give(IdPool *pool, uint32_t id)
{
   SF_ASSERT(id && id <= pool->highest && pool->live);
   *(uint32_t *)id_pool_at(pool, id, pool->size) = pool->first_free;
   pool->first_free = id;
   pool->live--;
}

#endif
