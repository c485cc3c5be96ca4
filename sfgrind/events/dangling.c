/* The latest children of each thread, and the frames that they have outlived.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "events/dangling.h"
#include "model/openmp.h"
#include "process/thread.h"
#include "verdict/conflict.h"

enum { CHILDREN_WATCHED = 64, FRAMES_PER_CHILD = 4 };

struct DeadFrames {
   Int count;
   Addr own_frames_end, top_when_unwound; /* of the task itself */
   struct {
      Range range;
      StrandId strand; /* held */
      SiteId site;
   } frame[FRAMES_PER_CHILD];
};

struct Children {
   Int count;
   struct {
      uintptr_t handle;
      Addr sp; /* what lies below it has died, or was never the child's to know */
   } child[CHILDREN_WATCHED];
};

static PortPool dead_frames = PORT_POOL(MEMORY_TOOL, sizeof(DeadFrames));

static Addr submitted;
static SizeT distance;

static Task *unfinished(uintptr_t handle)
{
   Task *task = task_find(handle);
   return task && task->run && !(task->run->omp && task->run->omp->body_ended) ? task : NULL;
}

void dangling_note_child(const Task *child, Addr sp)
{
   if (!running_thread->children)
      running_thread->children = port_alloc(MEMORY_TOOL, sizeof(Children));
   Children *list = running_thread->children;
   while (list->count && !unfinished(list->child[list->count - 1].handle))
      list->count--;
   if (list->count == CHILDREN_WATCHED) {
      list->count /= 2;
      VG_(memcpy)(list->child, list->child + list->count, list->count * sizeof *list->child);
   }
   list->child[list->count].handle = task_handle(child);
   list->child[list->count++].sp = sp;
}

/* False once the task has no room for more. */
static bool add_frame(Task *task, Range frame, Addr ip)
{
   if (!task->run->dead_frames) {
      task->run->dead_frames = port_take(&dead_frames);
      *task->run->dead_frames = (DeadFrames){0};
   }
   DeadFrames *dead = task->run->dead_frames;
   tl_assert(dead->count < FRAMES_PER_CHILD);
   dead->frame[dead->count].range = frame;
   dead->frame[dead->count].strand = strand_hold(strand_running());
   dead->frame[dead->count].site = site_for_return(ip, frame.end - frame.start);
   return ++dead->count < FRAMES_PER_CHILD;
}

void dangling_note_return(Range frame, Addr ip)
{
   Children *list = running_thread->children;
   if (!list)
      return;
   Int kept = list->count;
   while (kept && list->child[kept - 1].sp < frame.end)
      kept--;
   for (Int i = kept; i < list->count; i++) {
      Task *task = unfinished(list->child[i].handle);
      if (task && task != model.task && add_frame(task, frame, ip)) {
         list->child[kept].handle = list->child[i].handle;
         list->child[kept++].sp = frame.end;
      }
   }
   list->count = kept;
}

void dangling_forget_thread(void)
{
   if (running_thread->children)
      port_free(MEMORY_TOOL, running_thread->children, sizeof(Children));
   running_thread->children = NULL;
}

/* libomp tells of a task from further down the stack than it then calls it. */
static Addr end_of_own_frames(void)
{
   enum { MOST_LEVELS = 32 };
   Addr ips[MOST_LEVELS], sps[MOST_LEVELS];
   UInt count = VG_(get_StackTrace)(running_thread->tid, ips, MOST_LEVELS, sps, NULL, 0);
   for (UInt i = 1; i < count; i++)
      if (sps[i] >= model.task->run->stack_top && code_class(ips[i]) == CODE_RUNTIME)
         return sps[i];
   return running_thread->stack.end;
}

static bool is_in_own_frames(DeadFrames *dead, Addr address)
{
   if (!range_holds(running_thread->stack, address)
       || address < VG_(get_SP)(running_thread->tid) - VG_STACK_REDZONE_SZB)
      return false;
   if (address < model.task->run->stack_top)
      return true;
   /* An untied task may have moved. */
   if (dead->top_when_unwound != model.task->run->stack_top)
      dead->own_frames_end = end_of_own_frames();
   dead->top_when_unwound = model.task->run->stack_top;
   return address < dead->own_frames_end;
}

void dangling_check_access(Addr address, SiteId site)
{
   DeadFrames *dead = model.task->run->dead_frames;
   for (Int i = 0; i < dead->count; i++)
      if (range_holds(dead->frame[i].range, address) && !is_in_own_frames(dead, address)
          && strand_relation(strand_at(dead->frame[i].strand)) != RELATION_BEFORE) {
         Conflict conflict = {.granule = address & -sizeof(UWord),
                              .bytes = 1U << address % sizeof(UWord),
                              .earlier = dead->frame[i].strand,
                              .earlier_site = dead->frame[i].site,
                              .site = site,
                              .access = {address, address + site_at(site)->size}};
         verdict_on_conflict(&conflict, &(Range){0});
         return;
      }
}

void dangling_forget_task(Task *task)
{
   DeadFrames *dead = task->run->dead_frames;
   if (!dead)
      return;
   for (Int i = 0; i < dead->count; i++)
      strand_release(dead->frame[i].strand);
   port_give(&dead_frames, dead);
   task->run->dead_frames = NULL;
}

Addr dangling_start_in_the_way(void)
{
   enum { LARGEST_GAP = 256 << 10, RUNTIME_FRAMES = 1024 };
   const DeadFrames *dead = model.task->run->dead_frames;
   Addr sp = VG_(get_SP)(running_thread->tid);
   Range reach =
      range_common(running_thread->stack, (Range){sp - LARGEST_GAP, sp + RUNTIME_FRAMES});
   /* Frames die from the lowest up. */
   for (Int i = 0; dead && i < dead->count; i++)
      if (range_holds(reach, dead->frame[i].range.start))
         return dead->frame[i].range.start;
   return 0;
}

void dangling_note_kmp_task(Addr kmp_task)
{
   submitted = kmp_task;
}

void dangling_note_ompt_data(Addr data)
{
   enum { LARGEST_TASKDATA = 512 };
   if (data && submitted > data && submitted - data < (distance ? distance : LARGEST_TASKDATA))
      distance = submitted - data;
   submitted = 0;
}

SizeT dangling_distance_to_kmp_task(void)
{
   return distance;
}
