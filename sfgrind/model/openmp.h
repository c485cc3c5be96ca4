/* OpenMP's regions, barriers and taskgroups.
 *
 * A barrier ends a team's phase: its implicit tasks end, the task that met the region joins them
 * with all their descendants, and they are forked anew.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_OPENMP_H
#define SFGRIND_MODEL_OPENMP_H

#include "model/edge.h"
#include "model/omp_terms.h"

typedef struct Team Team;
typedef struct Dependences Dependences;

struct Team {
   Task *parent;
   Where *where;
   Scope *phase;
   uint64_t barriers_passed;
   uint32_t size, member_count;
   size_t member_capacity;
   Task **members;
   uint64_t singles_taken;
   Edge ordered;
   PortMap iterations; /* edges of doacross loops */
};

struct OmpTask {
   Team *team;      /* of an implicit task */
   Scope *children; /* since its last taskwait */
   Scope *group;    /* the innermost taskgroup or phase around it */
   uint64_t barriers_passed, loops_begun, singles_met;
   Dependences *dependences;
   bool has_children_outside_chunks; /* among `children` */
   bool undeferred, final, detached, body_ended;
};

/* Made on demand, since any task may use OpenMP. */
OmpTask *omp_of(Task *task);
/* Drops the OpenMP state of a task that is about to end. */
void omp_retire(Task *task);

Team *team_begin(Where *where);
/* NULL unless the handle is that of a team which has not ended. */
Team *team_find(uintptr_t handle);
/* `kind` is implicit, or team for a league. */
void team_member_begin(Team *team, TaskKind kind, uint32_t number, uint32_t size);
/* The member is joined only by team_end, for its thread may yet run tasks. */
void team_member_end(void);
void team_end(Team *team);
/* The running implicit task has passed a barrier. */
void team_barrier_passed(void);

void taskgroup_begin(void);
void taskgroup_end(void);
void taskwait(void);
/* The scopes that join a new child of `task`. */
Scope *omp_children_scope(Task *task);
Scope *omp_group_scope(Task *task);

#endif
