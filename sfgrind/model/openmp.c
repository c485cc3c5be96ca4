/* Regions, barriers and taskgroups.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/openmp.h"
#include "model/admission.h"
#include "model/dependence.h"
#include "model/scope.h"
#include "model/worksharing.h"

static PortPool omp_tasks = PORT_POOL(MEMORY_MODEL, sizeof(OmpTask));
static PortMap teams;

OmpTask *omp_of(Task *task)
{
   if (!task->run->omp) {
      task->run->omp = port_take(&omp_tasks);
      *task->run->omp = (OmpTask){0};
   }
   return task->run->omp;
}

static bool owns_group(Task *task)
{
   const Scope *group = omp_of(task)->group;
   return group && group->kind == SCOPE_GROUP && group->owner == task;
}

static void close_children(Task *task, bool join)
{
   OmpTask *omp = omp_of(task);
   if (!omp->children)
      return;
   if (join)
      scope_join(task, omp->children);
   else
      scope_abandon(omp->children);
   /* Children that outlive the task carry its past with them. */
   task->has_non_tree_edge |= !join && task->kind == TASK_EXPLICIT;
   scope_release(omp->children);
   omp->children = NULL;
   dependences_forget_children(omp);
}

static void close_group(Task *task)
{
   OmpTask *omp = omp_of(task);
   Scope *group = omp->group;
   scope_join(task, group);
   omp->group = scope_hold(group->enclosing);
   scope_release(group);
}

void omp_retire(Task *task)
{
   OmpTask *omp = task->run->omp;
   if (!omp)
      return;
   close_children(task, false);
   while (owns_group(task))
      close_group(task);
   scope_release(omp->group);
   dependences_destroy(omp);
   chunk_release(task->run->chunk);
   task->run->chunk = NULL;
   port_give(&omp_tasks, omp);
   task->run->omp = NULL;
}

static void open_group(Task *task)
{
   Scope *group = scope_open(task, SCOPE_GROUP);
   group->enclosing = omp_of(task)->group;
   omp_of(task)->group = group;
}

void taskgroup_begin(void)
{
   omp_group_scope(model.task);
   open_group(model.task);
}

void taskgroup_end(void)
{
   if (owns_group(model.task))
      close_group(model.task);
}

/* A taskwait in a chunk also joins the children that the thread declared outside any chunk. That is
 * luck, since another thread might have run the chunk, so it is noted for strand_is_of_other_work.
 * A taskwait outside a chunk makes the join sure. */
void taskwait(void)
{
   TaskRun *run = model.task->run;
   OmpTask *omp = omp_of(model.task);
   bool is_luck = run->chunk && omp->children && omp->has_children_outside_chunks;
   if (is_luck || (run->joined_by_luck_up_to && !run->chunk)) {
      strand_end();
      run->joined_by_luck_up_to = is_luck ? strands_begun() : 0;
   }
   close_children(model.task, true);
}

Scope *omp_children_scope(Task *task)
{
   OmpTask *omp = omp_of(task);
   omp->has_children_outside_chunks =
      !task->run->chunk || (omp->children && omp->has_children_outside_chunks);
   if (!omp->children)
      omp->children = scope_open(task, SCOPE_CHILDREN);
   return omp->children;
}

Scope *omp_group_scope(Task *task)
{
   /* Outside any region, this group stands for the initial team's barrier. */
   if (!omp_of(task)->group)
      open_group(task);
   return omp_of(task)->group;
}

Team *team_begin(Where *where)
{
   Team *team = port_alloc(MEMORY_MODEL, sizeof *team);
   team->parent = model.task;
   team->where = where;
   team->phase = scope_open(model.task, SCOPE_PHASE);
   port_map_add(&teams, (uintptr_t)team, team);
   return team;
}

Team *team_find(uintptr_t handle)
{
   return port_map_find(&teams, handle);
}

void team_member_begin(Team *team, TaskKind kind, uint32_t number, uint32_t size)
{
   if (size > 1)
      admit(CONSTRUCT_TEAM);
   Task *task = task_declare(team->parent, kind, NULL, team->phase, team->where);
   task->thread_number = number;
   omp_of(task)->team = team;
   omp_of(task)->group = scope_hold(team->phase);
   team->size = size;
   model.saw_parallelism |= size > 1;
   team->members = port_reserve(MEMORY_MODEL, team->members, &team->member_capacity,
                                team->member_count + 1, sizeof(Task *));
   team->members[team->member_count++] = task;
   task_enter(task);
}

void team_member_end(void)
{
   if (model.task->run->omp && model.task->run->omp->team)
      task_suspend();
}

static void forget_loops(Team *team)
{
   edge_clear(&team->ordered);
   port_map_clear(&team->iterations, edges_drop);
}

/* libomp tells of a worker's end only when the worker next wakes. */
static void take_off_thread(Task *member)
{
   Thread *thread = member->run->thread;
   if (!thread)
      return;
   Task **link = &thread->top;
   while (*link != member)
      link = &(*link)->run->below;
   *link = member->run->below;
   model.task = model.thread->top;
}

void team_end(Team *team)
{
   strand_end();
   for (uint32_t i = 0; i < team->member_count; i++) {
      take_off_thread(team->members[i]);
      omp_retire(team->members[i]);
      task_end(team->members[i]);
   }
   scope_join(team->parent, team->phase);
   scope_release(team->phase);
   forget_loops(team);

   port_map_remove(&teams, (uintptr_t)team);
   port_free(MEMORY_MODEL, team->members, team->member_capacity * sizeof(Task *));
   port_free(MEMORY_MODEL, team, sizeof *team);
}

/* Taskgroups stay open across a barrier, so they are joined and reopened. */
static uint32_t join_own_scopes(Task *task)
{
   uint32_t groups = 0;
   close_children(task, true);
   for (; owns_group(task); groups++)
      close_group(task);
   return groups;
}

/* Joins all of the team's tasks to the one that met the region, and forks the members anew. */
static void end_phase(Team *team)
{
   size_t counts_size = team->member_count * sizeof(uint32_t);
   uint32_t *groups = port_alloc(MEMORY_MODEL, counts_size);
   for (uint32_t i = 0; i < team->member_count; i++) {
      groups[i] = join_own_scopes(team->members[i]);
      task_pause(team->members[i]);
   }
   scope_join(team->parent, team->phase);
   /* With the whole team at the barrier, nothing else may be unjoined. */
   if (!model.tasks_unjoined && team->parent == model.root)
      strands_note_all_joined();
   scope_reopen(team->parent, team->phase);
   for (uint32_t i = 0; i < team->member_count; i++) {
      task_resume(team->members[i]);
      while (groups[i]--)
         open_group(team->members[i]);
   }
   port_free(MEMORY_MODEL, groups, counts_size);
   forget_loops(team);
}

void team_barrier_passed(void)
{
   Task *task = model.task;
   OmpTask *omp = omp_of(task);
   chunk_end();
   if (!omp->team || task->kind == TASK_TEAM) {
      for (uint32_t groups = join_own_scopes(task); groups; groups--)
         open_group(task);
   } else if (++omp->barriers_passed > omp->team->barriers_passed) {
      /* The first to leave acts for all: the others have arrived and cannot be running. */
      omp->team->barriers_passed++;
      end_phase(omp->team);
   }
}
