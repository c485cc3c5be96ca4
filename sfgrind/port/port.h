/* All that model/, order/ and history/ need from their host. The tool supplies it from Valgrind's
 * core (tool/port.c) and the unit tests from GLib. No allocation returns NULL.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PORT_PORT_H
#define SFGRIND_PORT_PORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SF_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define SF_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define SF_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define SF_MIN(a, b) ((a) < (b) ? (a) : (b))
#define SF_MAX(a, b) ((a) > (b) ? (a) : (b))

/* The addresses from `start` up to, but without, `end`. */
typedef struct {
   uintptr_t start, end;
} Range;

static inline bool range_holds(Range range, uintptr_t address)
{
   return address >= range.start && address < range.end;
}

#define RANGE_ALL ((Range){0, UINTPTR_MAX})

static inline Range range_common(Range a, Range b)
{
   return (Range){SF_MAX(a.start, b.start), SF_MIN(a.end, b.end)};
}

static inline uintptr_t hash_pair(uintptr_t first, uintptr_t second)
{
   uintptr_t mixed = (first * 0x100000001B3U ^ second) * 0x9E3779B97F4A7C15U;
   return mixed ^ mixed >> 32;
}

static inline uintptr_t hash_text(uintptr_t hash, const char *text)
{
   while (*text)
      hash = hash_pair(hash, (unsigned char)*text++);
   return hash;
}

/* An invariant of the tool's own. Nothing that a client does may break one. */
#define SF_ASSERT(condition) \
   (SF_LIKELY(condition) ? (void)0 : port_assertion_failed(#condition, __FILE__, __LINE__))
__attribute__((noreturn)) void port_assertion_failed(const char *condition, const char *file,
                                                     int line);

/* One that is too dear to check outside the unit tests. */
#ifdef SFGRIND_IN_VALGRIND
#define SF_ASSERT_SLOW(condition) ((void)sizeof(condition))
#else
#define SF_ASSERT_SLOW(condition) SF_ASSERT(condition)
#endif

/* A call stack, which only the host can read. */
typedef struct _ExeContext Where; // NOLINT(bugprone-reserved-identifier): Valgrind's name

/* What memory is used for, as --stats=yes shows it. */
typedef enum { MEMORY_MODEL, MEMORY_ORDER, MEMORY_HISTORY, MEMORY_TOOL, MEMORY_USES } MemoryUse;

void *port_alloc(MemoryUse use, size_t size); /* zeroed */
void port_free(MemoryUse use, void *block, size_t size);
void *port_resize(MemoryUse use, void *block, size_t old_size, size_t new_size);

/* Returns the array, with room for at least `count` elements. New ones are not zeroed. */
static inline void *port_reserve(MemoryUse use, void *array, size_t *capacity, size_t count,
                                 size_t each)
{
   size_t old = *capacity;
   if (count <= old)
      return array;
   *capacity = 2 * count;
   return port_resize(use, array, old * each, *capacity * each);
}

/* Ends the run with a clear message, keeping the reports so far. */
__attribute__((noreturn)) void port_exhausted(const char *what);

/* Objects of one size. Define it statically with PORT_POOL. */
typedef struct {
   MemoryUse use;
   size_t size;
   void *host, *first_free;
} PortPool;
#define PORT_POOL(use, size) \
   { \
      use, size, NULL, NULL \
   }

void *port_take(PortPool *pool); /* not zeroed */
void port_give(PortPool *pool, void *object);

/* An ordered map from words to non-NULL pointers. All zero is the empty map. */
typedef struct {
   void *host;
   size_t count;
   Range gap; /* holds no key */
} PortMap;

void *port_map_find(const PortMap *map, uintptr_t key);
/* The key must be absent. */
void port_map_add(PortMap *map, uintptr_t key, void *value);
void *port_map_remove(PortMap *map, uintptr_t key);
/* Removes the entries whose keys lie in `keys`, passing each value to `drop`. */
void port_map_remove_range(PortMap *map, Range keys, void (*drop)(void *value));
/* `drop` may be NULL. */
void port_map_clear(PortMap *map, void (*drop)(void *value));

/* For a map that serves as a set. Returns whether the key is new. */
static inline bool port_set_add(PortMap *set, uintptr_t key)
{
   bool is_new = !port_map_find(set, key);
   if (is_new)
      port_map_add(set, key, set);
   return is_new;
}

/* The key's value, which is a new, zeroed block if there was none. */
static inline void *port_map_get(PortMap *map, uintptr_t key, MemoryUse use, size_t size)
{
   void *value = port_map_find(map, key);
   if (!value)
      port_map_add(map, key, value = port_alloc(use, size));
   return value;
}

#endif
