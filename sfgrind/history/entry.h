/* One item of what is known about a granule.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_HISTORY_ENTRY_H
#define SFGRIND_HISTORY_ENTRY_H

#include "model/strand.h"
#include "port/site.h"

enum { GRANULE_BITS = 3, GRANULE = 1 << GRANULE_BITS, ALL_BYTES = 0xFF };

typedef enum {
   ENTRY_ACCESS,  /* `who` is a strand */
   ENTRY_CROWD,   /* many accesses of one kind; `who` is a crowd */
   ENTRY_VARIABLE /* the bytes are an atomic variable; `who` is its number */
} EntryForm;

typedef enum { KIND_WRITES = 1, KIND_ATOMIC = 2, KINDS = 4 } AccessKind;

typedef union {
   struct {
      uint64_t bytes : GRANULE, site : SITE_BITS;
      uint64_t form : 2, kind : 2;
      /* A read is partial if any twin of the strand may have made it. A write is if it only added
       * to the value, which so tells of earlier writers too. */
      uint64_t partial : 1;
      uint64_t who : STRAND_ID_BITS;
   };
   uint64_t word;
} Entry;

/* The hot paths build entries and heads of states by shifts. A compiler builds bit-fields in
 * memory, byte by byte, and a processor then stalls on loading the word. */
enum { ENTRY_KIND_SHIFT = GRANULE + SITE_BITS + 2 };

_Static_assert(sizeof(Entry) == sizeof(uint64_t), "entries are compared and hashed as words");

static inline bool kinds_conflict(unsigned a, unsigned b)
{
   return (a | b) & KIND_WRITES && !(a & b & KIND_ATOMIC);
}

/* Whether all that conflicts with `weaker` conflicts with `kind` too. */
static inline bool kind_covers(unsigned kind, unsigned weaker)
{
   return !(weaker & ~kind & KIND_WRITES) && !(kind & ~weaker & KIND_ATOMIC);
}

static inline uintptr_t granule_of(uintptr_t address)
{
   return address & ~(uintptr_t)(GRANULE - 1);
}

/* The part of `range` that lies in the granule. */
static inline unsigned bytes_within(uintptr_t granule, Range range)
{
   if (range.end <= granule || range.start >= granule + GRANULE)
      return 0;
   unsigned below_end = (1U << SF_MIN(range.end - granule, (uintptr_t)GRANULE)) - 1;
   return below_end & ~((1U << (range.start > granule ? range.start - granule : 0)) - 1);
}

static inline Entry entry_with_bytes(Entry entry, unsigned bytes)
{
   entry.word = (entry.word & ~(uint64_t)ALL_BYTES) | bytes;
   return entry;
}

static inline bool entry_is_read(Entry entry)
{
   return entry.form != ENTRY_VARIABLE && !(entry.kind & KIND_WRITES);
}

/* Without its strand. */
static inline Entry entry_for_access(SiteId site, unsigned bytes, unsigned kind, bool is_blind)
{
   uint64_t partial = is_blind && kind & KIND_WRITES;
   return (Entry){.word =
                     bytes | (uint64_t)site << GRANULE | (kind | partial << 2) << ENTRY_KIND_SHIFT};
}

static inline Entry entry_with_strand(Entry entry, StrandId strand)
{
   entry.word |= (uint64_t)strand << (64 - STRAND_ID_BITS);
   return entry;
}

#endif
