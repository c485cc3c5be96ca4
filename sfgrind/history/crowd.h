/* The strands of one record, when it has several. Their locksets are alike, so that a lock rules
 * out all of them at once, and each costs four bytes. The newest is last.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_HISTORY_CROWD_H
#define SFGRIND_HISTORY_CROWD_H

#include "history/line.h"

typedef struct {
   uint32_t count, capacity;
   StrandId *member;
} Crowd;

extern IdPool crowds;

/* Adds the running strand to a record. */
void crowd_join(Record *record);
void crowd_destroy(uint32_t id);

static inline uint32_t record_strands(const Record *record, const StrandId **member)
{
   if (!record->crowded) {
      *member = &record->who;
      return 1;
   }
   const Crowd *crowd = ID_POOL_AT(&crowds, Crowd, record->who);
   *member = crowd->member;
   return crowd->count;
}

static inline Strand *record_newest(const Record *record)
{
   const StrandId *member;
   uint32_t count = record_strands(record, &member);
   return strand_at(member[count - 1]);
}

#endif
