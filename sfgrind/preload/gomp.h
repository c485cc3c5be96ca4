/* The front end for libgomp, which has no tools interface.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PRELOAD_GOMP_H
#define SFGRIND_PRELOAD_GOMP_H

#include "preload/openmp.h"

#pragma GCC visibility push(hidden)

/* Functions of the one copy of libgomp that a call went to; a process may hold several. */
typedef struct {
   int (*thread_number)(void);
   int (*team_size)(void);
   int (*in_final)(void);
   void (*get_schedule)(int *kind, int *chunk);
} Libgomp;

const Libgomp *libgomp_of(const Call *call);

enum {
   SCHEDULE_RUNTIME = 0,
   SCHEDULE_DYNAMIC = 2,
   SCHEDULE_GUIDED = 3,
   SCHEDULE_AUTO = 4,
   SCHEDULE_MASK = 0xFF
};

INLINE bool schedule_is_dynamic(Word schedule)
{
   Word kind = schedule & SCHEDULE_MASK;
   return kind == SCHEDULE_DYNAMIC || kind == SCHEDULE_GUIDED;
}

bool runtime_schedule_is_dynamic(const Call *call);

/* Calls back into the program from inside the runtime. */
void run_outlined(void (*function)(void *), void *data);

#pragma GCC visibility pop

#endif
