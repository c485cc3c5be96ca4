/* Keeps a program within its engine's class. The first construct outside it is reported, and from
 * then on an idle engine stands in. So no engine ever sees an event that it does not take.
 *
 * Order that a lock or an atomic variable implies is mostly not needed: a counter under a lock is
 * safe without it. It is left out, and refused only if a race turns up that it might have ruled
 * out.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_ADMISSION_H
#define SFGRIND_MODEL_ADMISSION_H

#include "model/strand.h"

static inline bool engine_takes(const Engine *engine, Construct construct)
{
   return engine->takes >> construct & 1;
}

static inline bool engine_is_limited(void)
{
   return SF_UNLIKELY(model.engine->takes != TAKES_EVERYTHING);
}

/* Refuses the construct unless the engine takes it. */
void admit(Construct construct);

/* For a limited engine, each ahead of the engine's own event. */
void admit_fork(Task *child);
void admit_begin(Task *task);
void admit_end(const Task *task);
void admit_open(Task *owner, Scope *scope);
/* `task` is NULL if the scope is abandoned. */
void admit_close(Task *task, const Scope *scope);
/* False if the engine is not to hear of the get. */
bool admit_get(Task *task, const Task *ended);

void admission_note_forked(const Task *child);
/* The running task has been ordered by an edge that the engine knows nothing of. */
void admission_leave_out(Construct construct);
void admission_note_all_joined(void);
/* Whether the two, which the engine holds to be unordered, surely are. Refuses if not. */
bool admit_race(const Strand *earlier, const Strand *later);

/* Whether OpenMP is to run on one thread, with every task at once. */
static inline bool engine_runs_teams_of_one(void)
{
   return engine_takes(model.engine, CONSTRUCT_OPENMP)
          && !engine_takes(model.engine, CONSTRUCT_TEAM);
}

#endif
