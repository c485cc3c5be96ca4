/* Groups of tasks that a runtime counts, and that any task may wait for.
 *
 * A group's key is the address of its counter if the program's own code keeps that, and else any
 * address that lasts as long as the group. A counter releases like any atomic variable, but only a
 * wait acquires from it: whoever adds a task learns nothing of those that have ended.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_WAIT_GROUP_H
#define SFGRIND_MODEL_WAIT_GROUP_H

#include "model/edge.h"
#include "model/tbb_terms.h"

typedef struct {
   uintptr_t key, context;
   Scope *tasks;
   Task *opener;
   Where *where;
   TbbConstruct construct;
   uint32_t aware_tasks; /* those that have ended, having found out their thread */
   uint64_t most_items, items_begun, items_ended; /* of a pipeline */
   PortMap edges;                                 /* the same */
} WaitGroup;

/* NULL if there is none. */
WaitGroup *wait_group_find(uintptr_t key);
/* The key must be free. */
WaitGroup *wait_group_open(uintptr_t key, uintptr_t context, TbbConstruct construct, Where *where);
void wait_group_rename(WaitGroup *group, uintptr_t key);
Task *wait_group_add(WaitGroup *group, Task *parent, Where *where);
/* A task counts itself out just before it ends, so a wait may return first. */
bool wait_group_has_stragglers(const WaitGroup *group);
/* The running task joins the group, which is then gone. */
void wait_group_join(WaitGroup *group);
void wait_groups_forget(Range keys);

#endif
