/* The port layer on GLib. Each object is a block of its own, so that ASan sees its misuse.
   SPDX-License-Identifier: GPL-2.0-or-later */
#include "port/port.h"
#include <glib.h>
#include <stdlib.h>
#include <string.h>

void *port_alloc(MemoryUse use, size_t size)
{
   (void)use;
   return g_malloc0(size);
}

void port_free(MemoryUse use, void *block, size_t size)
{
   (void)use, (void)size;
   g_free(block);
}

void *port_resize(MemoryUse use, void *block, size_t old_size, size_t new_size)
{
   (void)use, (void)old_size;
   return g_realloc(block, new_size);
}

void port_exhausted(const char *what)
{
   g_printerr("out of %s\n", what);
   _Exit(1);
}

void port_assertion_failed(const char *condition, const char *file, int line)
{
   g_printerr("%s:%d: assertion failed: %s\n", file, line, condition);
   abort();
}

void *port_take(PortPool *pool)
{
   enum { JUNK = 0xA5 };
   return memset(g_malloc(pool->size), JUNK, pool->size);
}

void port_give(PortPool *pool, void *object)
{
   port_free(pool->use, object, pool->size);
}

static int compare_keys(gconstpointer a, gconstpointer b)
{
   return ((uintptr_t)a > (uintptr_t)b) - ((uintptr_t)a < (uintptr_t)b);
}

void *port_map_find(const PortMap *map, uintptr_t key)
{
   return map->host ? g_tree_lookup(map->host, (void *)key) : NULL;
}

void port_map_add(PortMap *map, uintptr_t key, void *value)
{
   g_assert_null(port_map_find(map, key));
   if (!map->host)
      map->host = g_tree_new(compare_keys);
   g_tree_insert(map->host, (void *)key, value);
   map->count++;
}

void *port_map_remove(PortMap *map, uintptr_t key)
{
   void *value = port_map_find(map, key);
   if (value)
      map->count -= g_tree_remove(map->host, (void *)key);
   return value;
}

void port_map_remove_range(PortMap *map, Range keys, void (*drop)(void *value))
{
   for (GTreeNode *node; map->count && (node = g_tree_lower_bound(map->host, (void *)keys.start))
                         && (uintptr_t)g_tree_node_key(node) < keys.end;)
      drop(port_map_remove(map, (uintptr_t)g_tree_node_key(node)));
}

void port_map_clear(PortMap *map, void (*drop)(void *value))
{
   while (map->count) {
      void *value = port_map_remove(map, (uintptr_t)g_tree_node_key(g_tree_node_first(map->host)));
      if (drop)
         drop(value);
   }
   g_clear_pointer((GTree **)&map->host, g_tree_unref);
}
