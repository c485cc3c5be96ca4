/* Seeded generators of random programs.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef ORACLE_GENERATE_H
#define ORACLE_GENERATE_H

#include "program.h"

/* What a class of programs may use. Each program takes a random part of it. */
typedef enum {
   USE_SPAWN = 1 << 0,
   USE_FINISH = 1 << 1,
   USE_ASYNC = 1 << 2,
   USE_ASYNC_ACROSS_SYNC = 1 << 3, /* an async that a sync around it does not join */
   USE_ASYNC_IN = 1 << 4,
   USE_FUTURE = 1 << 5,
   USE_REPEATED_GET = 1 << 6,
   USE_ANY_GET = 1 << 7, /* of an async, or unordered with the create */
   USE_SIGNAL = 1 << 8,
   USE_ISOLATED = 1 << 9,
   USE_OPERATION = 1 << 10,
   USE_LOCK = 1 << 11,
   USE_ASYNC_GET =
      1 << 12, /* ordered after its declaration; by its parent unless gets may repeat */
   USE_EVERYTHING = (1 << 13) - 1,
} Features;

typedef enum { SCHEDULE_DEPTH_FIRST, SCHEDULE_DEFERRED, SCHEDULE_THREADS, SCHEDULES } Schedule;

Program *generate_annotated(guint32 seed, Features allowed, Schedule schedule);
Program *generate_openmp(guint32 seed, Features allowed);

static inline guint random_below(GRand *random, guint limit)
{
   return (guint)g_rand_int_range(random, 0, (gint32)limit);
}

static inline gboolean one_in(GRand *random, guint odds)
{
   return random_below(random, odds) == 0;
}

#endif
