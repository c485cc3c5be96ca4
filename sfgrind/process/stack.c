/* Finding stacks and frames.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "process/stack.h"
#include "process/heap.h"
#include "process/thread.h"

static OSet *declared; /* of Range; no two overlap */

static Word compare_overlapping(const void *key, const void *element)
{
   const Range *a = key, *b = element;
   return a->end <= b->start ? -1 : a->start >= b->end;
}

static Range *declared_within(Range range)
{
   return declared && range.start < range.end ? VG_(OSetGen_Lookup)(declared, &range) : NULL;
}

void stack_forget_declared(Range range)
{
   for (Range *old; (old = declared_within(range));)
      VG_(OSetGen_FreeNode)(declared, VG_(OSetGen_Remove)(declared, old));
}

void stack_declare(Range range)
{
   if (range.start >= range.end)
      return;
   if (!declared)
      declared = VG_(OSetGen_Create)(0, compare_overlapping, VG_(malloc), "stacks", VG_(free));
   stack_forget_declared(range);
   Range *added = VG_(OSetGen_AllocNode)(declared, sizeof *added);
   *added = range;
   VG_(OSetGen_Insert)(declared, added);
}

/* Coroutines and threads may have their stacks anywhere, even within another stack. */
Range stack_around(Addr sp, StackKind *kind)
{
   const Range *known = declared_within((Range){sp, sp + 1});
   if (!known && *kind != STACK_DECLARED && range_holds(running_thread->stack, sp))
      return running_thread->stack;
   ThreadId tid = running_thread->tid;
   Addr top = VG_(thread_get_stack_max)(tid), bottom = VG_(thread_get_altstack_min)(tid);
   Range own = {top + 1 - VG_(thread_get_stack_size)(tid), top + 1};
   Range alternate = {bottom, bottom + VG_(thread_get_altstack_size)(tid)};
   *kind = STACK_DECLARED;
   if (known || range_holds(alternate, sp))
      return known ? *known : alternate;
   const Block *block = heap_block_at(sp);
   const NSegment *segment = VG_(am_find_nsegment)(sp);
   *kind = block || (segment && !range_holds(own, sp)) ? STACK_UNBOUNDED : STACK_OF_THREAD;
   return *kind == STACK_OF_THREAD ? own
          : block                  ? block->range
                                   : (Range){segment->start, segment->end + 1};
}

Addr stack_frame_end(UInt levels)
{
   enum { MOST_LEVELS = 3 };
   Addr ips[MOST_LEVELS + 1], sps[MOST_LEVELS + 1];
   UInt count = VG_(get_StackTrace)(running_thread->tid, ips, levels + 1, sps, NULL, 0);
   return count > levels ? sps[levels] : 0;
}

Range stack_frame_outside_runtime(void)
{
   enum { MOST_LEVELS = 12 };
   Addr ips[MOST_LEVELS], sps[MOST_LEVELS];
   UInt count = VG_(get_StackTrace)(running_thread->tid, ips, MOST_LEVELS, sps, NULL, 0);
   for (UInt i = 0; i + 1 < count; i++)
      if (code_class(ips[i]) != CODE_RUNTIME)
         return (Range){sps[i], sps[i + 1]};
   return (Range){sps[0], sps[0]};
}
