/* The unfinished children of each thread, and the frames that they have outlived.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "events/dangling.h"
#include "model/openmp.h"
#include "process/thread.h"
#include "verdict/conflict.h"

typedef struct {
   Range range;
   StrandId strand; /* held */
   SiteId site;
} DeadFrame;

struct DeadFrames {
   XArray *frames;      /* of DeadFrame, the lowest first */
   Addr own_frames_end; /* of the task itself; 0 until it is needed */
};

typedef struct {
   uintptr_t handle;
   Addr sp; /* what lies below it has died, or was never the child's to know */
} Child;

static Task *unfinished(uintptr_t handle)
{
   Task *task = task_find(handle);
   return task && task->run && !(task->run->omp && task->run->omp->body_ended) ? task : NULL;
}

static Child *child_at(Word index)
{
   return VG_(indexXA)(running_thread->children, index);
}

/* Drops the children from `first` on that have ended. */
static void thin_children(Word first)
{
   Word count = VG_(sizeXA)(running_thread->children);
   for (Word i = first; i < count; i++)
      if (unfinished(child_at(i)->handle))
         *child_at(first++) = *child_at(i);
   VG_(dropTailXA)(running_thread->children, count - first);
}

/* Each time, as many of the latest are thinned as keeps the cost for each child logarithmic. */
void dangling_note_child(const Task *child, Addr sp)
{
   if (!running_thread->children)
      running_thread->children = VG_(newXA)(VG_(malloc), "children", VG_(free), sizeof(Child));
   Word count = VG_(sizeXA)(running_thread->children);
   thin_children(count & (count - 1));
   VG_(addToXA)(running_thread->children, &(Child){task_handle(child), sp});
}

void dangling_note_return(Range frame, Addr ip)
{
   Word first = running_thread->children ? VG_(sizeXA)(running_thread->children) : 0, end = first;
   while (first && child_at(first - 1)->sp < frame.end)
      first--;
   if (first == end)
      return;
   thin_children(first);
   for (Word i = first; i < VG_(sizeXA)(running_thread->children); i++) {
      Task *task = unfinished(child_at(i)->handle);
      child_at(i)->sp = frame.end;
      if (task == model.task)
         continue;
      if (!task->run->dead_frames) {
         task->run->dead_frames = port_alloc(MEMORY_TOOL, sizeof(DeadFrames));
         task->run->dead_frames->frames =
            VG_(newXA)(VG_(malloc), "frames", VG_(free), sizeof(DeadFrame));
      }
      VG_(addToXA)(task->run->dead_frames->frames,
                   &(DeadFrame){frame, strand_hold(strand_running()),
                                site_for_return(ip, frame.end - frame.start)});
   }
}

void dangling_forget_thread(void)
{
   if (running_thread->children)
      VG_(deleteXA)(running_thread->children);
   running_thread->children = NULL;
   if (running_thread->own_task && running_thread->own_task->run)
      dangling_forget_task(running_thread->own_task);
}

static DeadFrame *dead_frame(const Task *task, Word index)
{
   const DeadFrames *dead = task->run->dead_frames;
   return dead && index < VG_(sizeXA)(dead->frames) ? VG_(indexXA)(dead->frames, index) : NULL;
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
   if (!dead->own_frames_end)
      dead->own_frames_end = end_of_own_frames();
   return address < dead->own_frames_end;
}

void dangling_check_access(Addr address, SiteId site)
{
   const DeadFrame *frame = dead_frame(model.task, 0);
   for (Word i = 1; frame && address >= frame->range.end; i++)
      frame = dead_frame(model.task, i);
   if (!frame || address < frame->range.start
       || is_in_own_frames(model.task->run->dead_frames, address)
       || strand_relation(strand_at(frame->strand)) == RELATION_BEFORE)
      return;
   Conflict conflict = {.granule = address & -sizeof(UWord),
                        .bytes = 1U << address % sizeof(UWord),
                        .earlier = frame->strand,
                        .earlier_site = frame->site,
                        .site = site,
                        .access = {address, address + site_at(site)->size}};
   verdict_on_conflict(&conflict, &(Range){0});
}

void dangling_forget_task(Task *task)
{
   DeadFrames *dead = task->run->dead_frames;
   if (!dead)
      return;
   for (Word i = 0; dead_frame(task, i); i++)
      strand_release(dead_frame(task, i)->strand);
   VG_(deleteXA)(dead->frames);
   port_free(MEMORY_TOOL, dead, sizeof *dead);
   task->run->dead_frames = NULL;
}

Addr dangling_start_in_the_way(void)
{
   enum { LARGEST_GAP = 256 << 10, RUNTIME_FRAMES = 1024 };
   Addr sp = VG_(get_SP)(running_thread->tid);
   Range reach =
      range_common(running_thread->stack, (Range){sp - LARGEST_GAP, sp + RUNTIME_FRAMES});
   const DeadFrame *frame;
   for (Word i = 0; (frame = dead_frame(model.task, i)); i++)
      if (range_holds(reach, frame->range.start))
         return frame->range.start;
   return 0;
}
