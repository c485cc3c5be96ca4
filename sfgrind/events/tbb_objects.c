/* Reading tasks, contexts, groups and graphs.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "events/tbb_objects.h"
#include "debuginfo/source_frame.h"
#include "process/heap.h"
#include "process/thread.h"

enum {
   COUNTER_IN_WAIT_CONTEXT = 8,
   WAIT_CONTEXT_SIZE = 16,
   WAIT_CONTEXT_VERSION = 1,
   TASK_HEADER_SIZE = 64,
   EXECUTE_IN_TABLE = 16,
   FLAGS_IN_CONTEXT = 8,
   ACTUAL_IN_CONTEXT = 16,
   NAME_IN_CONTEXT = 64,
   LATEST_CONTEXT_VERSION = 1
};
/* Within a context's word of flags. */
enum { VERSION_SHIFT = 32, CONCURRENT_WAIT_BIT = 41, STATE_SHIFT = 56, STATE_PROXY = 0xFF };
/* How far from a task's pointer its owner's wait_context is looked for. Tables of virtual functions
 * may lie before that, and a task with a priority points to a later member of its graph. */
enum { MOST_BYTES_AHEAD = 32, MOST_BYTES_BACK = 128 };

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
   return tbb_wait_context_is_known(wait_context) && word_at(tbb_counter_of(wait_context));
}

bool tbb_wait_context_is_known(Addr wait_context)
{
   return word_at(wait_context) == WAIT_CONTEXT_VERSION
          && word_at(tbb_counter_of(wait_context)) <= UINT32_MAX;
}

bool tbb_context_is_known(Addr context)
{
   return (UChar)(word_at(context + FLAGS_IN_CONTEXT) >> VERSION_SHIFT) <= LATEST_CONTEXT_VERSION;
}

/* In a group, the wait_context is followed by the context, or by a proxy for one that it was given.
 */
static bool is_of_group(Addr wait_context, Addr context)
{
   Addr next = wait_context + WAIT_CONTEXT_SIZE;
   UWord flags = word_at(next + FLAGS_IN_CONTEXT);
   return next == context
             ? flags >> CONCURRENT_WAIT_BIT & 1
             : flags >> STATE_SHIFT == STATE_PROXY && word_at(next + ACTUAL_IN_CONTEXT) == context;
}

static bool is_of_graph(Addr wait_context, Addr context)
{
   return word_at(wait_context + WAIT_CONTEXT_SIZE) == context;
}

/* The wait_context of the group or graph at or just after `start`, or 0. */
static Addr owner_at(Addr start, Addr context)
{
   for (Addr at = start; word_at(at) && at <= start + MOST_BYTES_AHEAD; at += sizeof(Addr))
      if (is_counting(at) && (is_of_group(at, context) || is_of_graph(at, context)))
         return at;
   return 0;
}

static Addr graph_around(Addr member, Addr context)
{
   for (Addr back = 0; member && back <= MOST_BYTES_BACK; back += sizeof(Addr))
      if (is_counting(member - back) && is_of_graph(member - back, context))
         return member - back;
   return 0;
}

/* Which member points to the owner differs between releases; the context tells it from the rest. */
static Addr owner_of(Addr task, Addr context)
{
   const Block *block = heap_live_block(HEAP_CUSTOM, task);
   Addr first = task + TASK_HEADER_SIZE, owner = 0;
   for (Addr at = first; block && !owner && at < block->range.end; at += sizeof(Addr))
      owner = owner_at(word_at(at), context);
   return owner || !block ? owner : graph_around(word_at(first), context);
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

Addr tbb_counter_for_task(Addr task, Addr context, Addr wait_context, TbbConstruct *construct)
{
   if (algorithm_of_context(context) != TBB_ALGORITHM)
      return 0;
   Addr owner =
      wait_context && is_of_group(wait_context, context) ? wait_context : owner_of(task, context);
   *construct = owner && is_of_group(owner, context) ? TBB_GROUP : TBB_GRAPH;
   return owner ? tbb_counter_of(owner) : 0;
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
                  {"19invoke_subroot_task", TBB_INVOKE}};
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
