/* Reading tasks, contexts, groups and graphs.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "events/tbb_objects.h"
#include "debuginfo/source_frame.h"
#include "process/heap.h"
#include "process/thread.h"

enum {
   COUNTER_IN_WAIT_CONTEXT = 8,
   WAIT_CONTEXT_VERSION = 1,
   TASK_HEADER_SIZE = 64,
   EXECUTE_IN_TABLE = 16,
   CONTEXT_IN_GROUP = 16, /* after its wait_context */
   WAIT_CONTEXT_IN_GRAPH = 8,
   CONTEXT_IN_GRAPH = 24,
   FLAGS_IN_CONTEXT = 8,
   ACTUAL_IN_CONTEXT = 16,
   NAME_IN_CONTEXT = 64
};
/* Within a context's word of flags. */
enum { CONCURRENT_WAIT_BIT = 41, STATE_SHIFT = 56, STATE_PROXY = 0xFF };

/* 0 where nothing can be read. */
static UWord word_at(Addr address)
{
   return address && address % sizeof(UWord) == 0
          && VG_(am_is_valid_for_client)(address, sizeof(UWord), VKI_PROT_READ)
                 ? *(const UWord *)address
                 : 0;
}

Addr tbb_counter_of(Addr wait_context)
{
   return wait_context + COUNTER_IN_WAIT_CONTEXT;
}

static bool is_counting(Addr wait_context)
{
   return word_at(wait_context) == WAIT_CONTEXT_VERSION
          && word_at(tbb_counter_of(wait_context)) - 1 < UINT32_MAX;
}

/* A group that was given a context holds a proxy for it, and only its tasks point to the group. */
static Addr group_with_proxy(Addr task, Addr context)
{
   const Block *block = heap_live_block(HEAP_CUSTOM, task);
   /* Its pointer lies among the members of a base class, or after the functor. */
   for (Addr at = task + TASK_HEADER_SIZE; block && at < block->range.end; at += sizeof(Addr)) {
      Addr group = word_at(at), proxy = group + CONTEXT_IN_GROUP;
      if (is_counting(group) && word_at(proxy + FLAGS_IN_CONTEXT) >> STATE_SHIFT == STATE_PROXY
          && word_at(proxy + ACTUAL_IN_CONTEXT) == context)
         return group;
   }
   return 0;
}

/* The mangled name of the task's class, or "" in a program without run-time type information. */
static const HChar *class_of(Addr task)
{
   Addr type = word_at(word_at(task) - sizeof(Addr)), name = word_at(type + sizeof(Addr));
   return VG_(am_is_valid_for_client)(name, 1, VKI_PROT_READ) ? (const HChar *)name : "";
}

static TbbConstruct algorithm_of_context(Addr context)
{
   static const TbbConstruct by_name[] = {TBB_ALGORITHM, TBB_FOR,  TBB_FOR_EACH, TBB_INVOKE,
                                          TBB_REDUCE,    TBB_SCAN, TBB_SORT,     TBB_PIPELINE};
   UWord name = word_at(context + NAME_IN_CONTEXT);
   return name < SF_COUNT(by_name) ? by_name[name] : TBB_ALGORITHM;
}

Addr tbb_counter_for_task(Addr task, Addr context, TbbConstruct *construct)
{
   if (algorithm_of_context(context) != TBB_ALGORITHM)
      return 0;
   *construct = TBB_GROUP;
   if (word_at(context + FLAGS_IN_CONTEXT) >> CONCURRENT_WAIT_BIT & 1
       && is_counting(context - CONTEXT_IN_GROUP))
      return tbb_counter_of(context - CONTEXT_IN_GROUP);
   Addr graph = word_at(task + TASK_HEADER_SIZE);
   if (word_at(graph + CONTEXT_IN_GRAPH) == context && is_counting(graph + WAIT_CONTEXT_IN_GRAPH)) {
      *construct = TBB_GRAPH;
      return tbb_counter_of(graph + WAIT_CONTEXT_IN_GRAPH);
   }
   Addr group = group_with_proxy(task, context);
   return group ? tbb_counter_of(group) : 0;
}

/* A context that the program made has no name, so the task's class is asked first. */
TbbConstruct tbb_pattern_of(Addr task, Addr context)
{
   static const struct {
      const HChar *prefix;
      TbbConstruct construct;
   } classes[] = {{"9start_for", TBB_FOR},
                  {"12start_reduce", TBB_REDUCE},
                  {"26start_deterministic_reduce", TBB_REDUCE},
                  {"10start_scan", TBB_SCAN},
                  {"18for_each_root_task", TBB_FOR_EACH},
                  {"16function_invoker", TBB_INVOKE},
                  {"19invoke_subroot_task", TBB_INVOKE},
                  {"22priority_task_selector", TBB_GRAPH}};
   static const HChar space[] = "N3tbb6detail2d";
   const HChar *name = class_of(task);
   /* gcc marks a class that is local to its file. */
   name += *name == '*';
   if (VG_STREQN(sizeof space - 1, name, space) && name[sizeof space - 1])
      for (size_t i = 0; i < SF_COUNT(classes); i++)
         if (VG_STREQN(VG_(strlen)(classes[i].prefix), name + sizeof space, classes[i].prefix))
            return classes[i].construct;
   return algorithm_of_context(context);
}

TbbConstruct tbb_algorithm_of(Addr task, Addr context)
{
   const HChar *name = class_of(task);
   return VG_(strstr)(name, "6__pstl")
              ? TBB_STANDARD
              : VG_(strstr)(name, "quick_sort_") ? TBB_SORT : tbb_pattern_of(task, context);
}

bool tbb_task_is_internal(Addr task)
{
   return code_class(word_at(word_at(task) + EXECUTE_IN_TABLE)) == CODE_RUNTIME;
}

static bool is_programs_frame(const SourceFrame *frame)
{
   static const HChar *const folders[] = {"*/oneapi/tbb", "*/oneapi/tbb/detail", "*/c++/*", NULL};
   return *frame->file ? !matches_any(folders, frame->folder)
                       : !VG_(string_match)("*tbb::detail::d*", frame->function);
}

static bool is_programs_code(Addr ip)
{
   enum { REMEMBERED = 509 };
   static struct {
      Addr ip;
      UInt generation;
      bool answer;
   } known[REMEMBERED];
   __auto_type entry = &known[ip % REMEMBERED];
   if (entry->ip != ip || entry->generation != VG_(debuginfo_generation)()) {
      SourceFrame frame = source_frame_find(VG_(current_DiEpoch)(), ip, is_programs_frame);
      entry->ip = ip;
      entry->generation = VG_(debuginfo_generation)();
      entry->answer = code_class(ip) != CODE_RUNTIME && is_programs_frame(&frame);
   }
   return entry->answer;
}

ExeContext *tbb_call_stack(void)
{
   enum { MOST_HEADER_FRAMES = 32 };
   UInt most = VG_(clo_backtrace_size), first = 0;
   Addr ips[most + MOST_HEADER_FRAMES], sps[most + MOST_HEADER_FRAMES];
   UInt count = VG_(get_StackTrace)(running_thread->tid, ips, SF_COUNT(ips), sps, NULL, 0);
   /* What lies beyond a task's own frames differs from run to run. */
   while (count && model.task->kind == TASK_TBB && sps[count - 1] >= model.task->run->stack_top)
      count--;
   while (first < count && !is_programs_code(ips[first]))
      first++;
   return first < count
      ? VG_(make_ExeContext_from_StackTrace)(ips + first, SF_MIN(count - first, most))
      : NULL;
}
