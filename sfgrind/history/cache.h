/* The fast path: the running strand's accesses, not yet recorded, by site and line.
 *
 * The instrumented code finds a slot from the site and the address, compares its tag, and marks the
 * bytes by storing ones at `address + bias`. On a wrong tag it first calls the host, which must
 * leave the slot with a usable bias by way of one of the functions below.
 *
 * A slot has its true tag only while no byte of the line needs checking for that site. Otherwise
 * its tag is marked contested, so every access takes the call, and a race is reported at the very
 * instruction. Marks are folded into records when the strand ends or the cache is full.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_HISTORY_CACHE_H
#define SFGRIND_HISTORY_CACHE_H

#include "history/line.h"

typedef struct {
   uint64_t tag;
   uintptr_t bias;
} CacheSlot;

enum { CACHE_LINE_SLOTS = 1 << 15, CACHE_SITE_BITS = 22, CACHE_WIDEST_ACCESS = 32 };

extern CacheSlot cache_slots[CACHE_LINE_SLOTS + (2 << CACHE_SITE_BITS)];

/* Each site has a first slot of its own, so a tag need not name the site. These are all even, so
 * an access that runs over into the next line cannot match another site's tag either. */
static inline CacheSlot *cache_first_slot(uint32_t number)
{
   enum { SHUFFLED = 1 << 12, STRIDE = 1237 };
   return &cache_slots[2 * (size_t)(number - number % SHUFFLED + number * STRIDE % SHUFFLED)];
}

/* A key tells a site's callers apart; 0 will do for one that has no need. It has bits from
 * CACHE_KEY_SHIFT up, which make the tag unique, and below, which spread the callers over slots. */
enum { CACHE_KEY_SHIFT = 40, CACHE_KEY_MASK = 0xFFFFFF };
static inline uint64_t cache_key(uint64_t caller)
{
   return (caller & CACHE_KEY_MASK) << CACHE_KEY_SHIFT | caller % (CACHE_LINE_SLOTS / 2) * 2;
}

static inline CacheSlot *cache_slot(CacheSlot *first, uintptr_t address, uint64_t key)
{
   return first + (address >> LINE_BITS ^ key) % CACHE_LINE_SLOTS;
}

/* The offset keeps a null pointer's tag from being that of an empty slot. */
enum { CACHE_TAG_OFFSET = 1 << 30 };
static inline uint64_t cache_tag(uintptr_t address, size_t size, uint64_t key)
{
   return (address + CACHE_TAG_OFFSET + size - 1) >> LINE_BITS ^ key;
}

/* True if the slot is contested but these bytes are not, so that nothing more need be done. */
bool cache_lets_pass(const CacheSlot *slot, uint64_t tag, uintptr_t address, size_t size);
void cache_access(CacheSlot *slot, uint64_t tag, const Access *access);
/* Ignores the site's accesses to the line until the strand ends. */
void cache_ignore_line(CacheSlot *slot, uint64_t tag, uintptr_t address, size_t size);
/* Ignores this access alone. */
void cache_ignore_access(CacheSlot *slot, uintptr_t address);

/* Records everything and empties the cache. */
void cache_flush(void);
/* Records the marks on one line. */
void cache_settle(Place place);
/* The bytes need checking from now on. */
void cache_distrust(Place place, Mask bytes);
void cache_forget(Place place, Range range);

#endif
