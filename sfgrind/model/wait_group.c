/* Opening, joining and forgetting groups.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/wait_group.h"
#include "model/scope.h"

static PortMap groups;

WaitGroup *wait_group_find(uintptr_t key)
{
   return port_map_find(&groups, key);
}

WaitGroup *wait_group_open(uintptr_t key, uintptr_t context, TbbConstruct construct, Where *where)
{
   SF_ASSERT(!wait_group_find(key));
   WaitGroup *group = port_alloc(MEMORY_MODEL, sizeof *group);
   *group = (WaitGroup){.key = key,
                        .context = context,
                        .tasks = scope_open(model.task, SCOPE_POOL),
                        .opener = task_hold(model.task),
                        .where = where,
                        .construct = construct};
   port_map_add(&groups, key, group);
   return group;
}

void wait_group_rename(WaitGroup *group, uintptr_t key)
{
   SF_ASSERT(!wait_group_find(key));
   port_map_remove(&groups, group->key);
   port_map_add(&groups, group->key = key, group);
}

Task *wait_group_add(WaitGroup *group, Task *parent, Where *where)
{
   Task *task = task_declare(parent, TASK_TBB, group->tasks, NULL, where);
   task->tbb_construct = group->construct;
   task->run->wait_group = group->key;
   return task;
}

bool wait_group_has_stragglers(const WaitGroup *group)
{
   return group->tasks->unended != 0;
}

static void drop_group(void *value)
{
   WaitGroup *group = value;
   if (!group->tasks->joined)
      scope_abandon(group->tasks);
   scope_release(group->tasks);
   task_release(group->opener);
   port_map_clear(&group->edges, edges_drop);
   port_free(MEMORY_MODEL, group, sizeof *group);
}

void wait_group_join(WaitGroup *group)
{
   port_map_remove(&groups, group->key);
   scope_join(model.task, group->tasks);
   drop_group(group);
}

void wait_groups_forget(Range keys)
{
   port_map_remove_range(&groups, keys, drop_group);
}
