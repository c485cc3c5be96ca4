/* The steps that the running strand has worked out, and the plain case of an access, which is to
 * look one up: no list is searched and nothing is allocated.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_HISTORY_FAST_PATH_H
#define SFGRIND_HISTORY_FAST_PATH_H

#include "history/shadow.h"
#include "history/watch.h"

typedef struct {
   uint64_t key;
   uint32_t strand; /* the low bits of its number */
   StateId to;
} KnownStep;

enum { KNOWN_STEP_BITS = 14 };
extern KnownStep known_steps[1 << KNOWN_STEP_BITS];

/* Any other strands.ticket but 0 is a KnownStep's strand. */
#define TICKET_IDLE UINT32_MAX       /* no access counts until the strand ends */
#define TICKET_BARE (UINT32_MAX - 1) /* the fast path is open, but no step is known yet */

static inline uint64_t step_key(StateId from, SiteId site, unsigned bytes)
{
   return (uint64_t)from << 32 | site << GRANULE | bytes;
}

static inline unsigned step_index(uint64_t key, unsigned bits)
{
   return key * 0x9E3779B97F4A7C15U >> (64 - bits);
}

/* From now until the strand ends, each site's accesses count wherever they go. */
void history_open_fast_path(void);

/* `watched` is the granule if history is being watched, and else 0. */
static inline bool step_if_known(StateId *cell, SiteId site, unsigned bytes, uint32_t strand,
                                 uintptr_t watched)
{
   StateId from = *cell;
   uint64_t key = step_key(from, site, bytes);
   const KnownStep *known = &known_steps[step_index(key, KNOWN_STEP_BITS)];
   if (SF_UNLIKELY(known->key != key || known->strand != strand))
      return false;
   *cell = known->to;
   if (SF_UNLIKELY(watched))
      watch_repeat_step(known - known_steps, watched);
   return true;
}

/* False if history_access must be called; it does no harm that part of the work may be done.
 * `size` is a power of two, and the address a multiple of it or of the granule. */
static inline bool history_try_access(uintptr_t address, SiteId site, size_t size, bool is_watched)
{
   if (SF_UNLIKELY(address >> DIRECT_BITS
                   || (size > GRANULE && address % PAGE_BYTES > PAGE_BYTES - size)))
      return false;
   StateId *cell = shadow_direct_cell(address);
   if (size < GRANULE)
      return step_if_known(cell, site, ((1U << size) - 1) << address % GRANULE, strands.ticket,
                           is_watched ? granule_of(address) : 0);
#pragma GCC unroll 4
   for (size_t i = 0; i < size / GRANULE; i++)
      if (!step_if_known(&cell[i], site, ALL_BYTES, strands.ticket,
                         is_watched ? address + i * GRANULE : 0))
         return false;
   return true;
}

static inline uintptr_t if_watched(uintptr_t granule)
{
   return conflict_watcher ? granule : 0;
}

/* The same for any address, and a bit for each of up to 32 bytes from there on. */
static inline bool history_try_bytes(uintptr_t address, SiteId site, uint64_t bytes)
{
   if (address >> DIRECT_BITS || address % PAGE_BYTES + (64 - __builtin_clzl(bytes)) > PAGE_BYTES)
      return false;
   StateId *cell = shadow_direct_cell(address);
   bytes <<= address % GRANULE;
   for (uintptr_t granule = granule_of(address); bytes;
        bytes >>= GRANULE, granule += GRANULE, cell++)
      if (bytes & ALL_BYTES
          && !step_if_known(cell, site, bytes & ALL_BYTES, strands.ticket, if_watched(granule)))
         return false;
   return true;
}

/* For a step that is not known. The fast path is open, and the access is at most 32 bytes. */
void history_access_anew(uintptr_t address, SiteId site, size_t size, bool is_write,
                         unsigned traits);

#endif
