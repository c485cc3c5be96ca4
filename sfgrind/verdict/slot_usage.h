/* The evidence for slots that other threads give, by instruction.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_VERDICT_SLOT_USAGE_H
#define SFGRIND_VERDICT_SLOT_USAGE_H

#include "verdict/slots.h"

enum { THREADS_WATCHED = 8 };

/* Where threads have taken one instruction. */
typedef struct {
   uint64_t strand; /* the last to be noted */
   struct {
      uint32_t thread;
      Addr address; /* the first of its first strand */
   } by[THREADS_WATCHED];
   uint32_t threads;
   bool varies; /* one thread has begun at two addresses, or two threads at one */
   /* The latest conflict on one thread, and how often another thread has had one elsewhere. */
   uint32_t reusing_thread;
   uint64_t reused_since;
   Addr reused;
   uint32_t reuses_elsewhere;
} Usage;

Usage *usage_of(SiteId site);
bool usage_is_one_address_for_each(SiteId site);
/* Two pieces of work have met at the address on the running thread. */
void usage_note_reuse(Usage *usage, Addr address);
/* Between movable strands that know their thread. */
uint64_t usage_changes_of_thread(void);

static inline bool is_movable(const Task *task, const Chunk *chunk)
{
   return chunk || !is_host(task);
}

#endif
