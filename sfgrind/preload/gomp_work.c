/* gcc's loops, sections and single, on either runtime. A static loop is its thread's own work.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/gomp.h"

/* `first` is the index of the argument through which the chunk's first iteration comes back. */
static Word next_chunk(const Call *call, unsigned first)
{
   Word result = invoke_runtime(call);
   if (!openmp.loop_is_dynamic || !call->arg[first])
      return result;
   if ((unsigned char)result)
      begin_chunk(CHUNK_ITERATIONS, *(const Word *)call->arg[first]);
   else
      request(REQUEST_OMP_CHUNK_END);
   return result;
}

static Word start_loop(const Call *call, unsigned first, bool is_dynamic)
{
   request(REQUEST_OMP_WORKSHARE);
   openmp.loop_is_dynamic = is_dynamic;
   return next_chunk(call, first);
}

static Word start_doacross(const Call *call, unsigned first, bool is_dynamic)
{
   request(REQUEST_OMP_DOACROSS_BEGIN);
   openmp.doacross_dimensions = (unsigned)call->arg[0];
   return start_loop(call, first, is_dynamic);
}

/* In this argument, "auto" stands for a runtime schedule that may be nonmonotonic. */
static bool is_dynamic(const Call *call, unsigned schedule)
{
   Word kind = call->arg[schedule] & SCHEDULE_MASK;
   if (kind == SCHEDULE_RUNTIME || kind == SCHEDULE_AUTO)
      return runtime_schedule_is_dynamic(call);
   return is_as_assumed(kind < SCHEDULE_AUTO, "a loop's schedule") && kind != SCHEDULE_STATIC;
}

/* The unsigned long long forms have one more argument in front. */
#define WRAP_LOOP(schedule, first, dynamic) \
   WRAP_BOTH(GOMP_loop_##schedule##_start, start_loop(call, first, dynamic)) \
   WRAP_BOTH(GOMP_loop_ull_##schedule##_start, start_loop(call, (first) + 1, dynamic)) \
   WRAP_BOTH(GOMP_loop_##schedule##_next, next_chunk(call, 0)) \
   WRAP_BOTH(GOMP_loop_ull_##schedule##_next, next_chunk(call, 0))
#define WRAP_DOACROSS(name, first, dynamic) \
   WRAP_BOTH(GOMP_loop_doacross_##name, start_doacross(call, first, dynamic)) \
   WRAP_BOTH(GOMP_loop_ull_doacross_##name, start_doacross(call, first, dynamic))

WRAP_LOOP(static, 4, false)
WRAP_LOOP(dynamic, 4, true)
WRAP_LOOP(guided, 4, true)
WRAP_LOOP(runtime, 3, runtime_schedule_is_dynamic(call))
WRAP_LOOP(nonmonotonic_dynamic, 4, true)
WRAP_LOOP(nonmonotonic_guided, 4, true)
WRAP_LOOP(nonmonotonic_runtime, 3, runtime_schedule_is_dynamic(call))
WRAP_LOOP(maybe_nonmonotonic_runtime, 3, runtime_schedule_is_dynamic(call))
WRAP_LOOP(ordered_static, 4, false)
WRAP_LOOP(ordered_dynamic, 4, true)
WRAP_LOOP(ordered_guided, 4, true)
WRAP_LOOP(ordered_runtime, 3, runtime_schedule_is_dynamic(call))
WRAP_BOTH(GOMP_loop_start, start_loop(call, 5, is_dynamic(call, 3)))
WRAP_BOTH(GOMP_loop_ordered_start, start_loop(call, 5, is_dynamic(call, 3)))
WRAP_BOTH(GOMP_loop_ull_start, start_loop(call, 6, is_dynamic(call, 4)))
WRAP_BOTH(GOMP_loop_ull_ordered_start, start_loop(call, 6, is_dynamic(call, 4)))
WRAP_DOACROSS(static_start, 3, false)
WRAP_DOACROSS(dynamic_start, 3, true)
WRAP_DOACROSS(guided_start, 3, true)
WRAP_DOACROSS(runtime_start, 2, runtime_schedule_is_dynamic(call))
WRAP_DOACROSS(start, 4, is_dynamic(call, 2))
WRAP_GOMP(GOMP_loop_static_worksharing, tell_then_call_runtime(call, REQUEST_OMP_WORKSHARE))
WRAP_GOMP(GOMP_loop_static_worksharing_start, tell_then_call_runtime(call, REQUEST_OMP_WORKSHARE))
WRAP_BOTH(GOMP_loop_end_nowait, call_then_tell(call, REQUEST_OMP_CHUNK_END))

WRAP_BOTH(GOMP_ordered_start, call_then_tell(call, REQUEST_OMP_ORDERED_BEGIN))
WRAP_BOTH(GOMP_ordered_end, tell_then_call_runtime(call, REQUEST_OMP_ORDERED_END))
WRAP_BOTH(GOMP_doacross_post, post_iteration(call, (const Word *)call->arg[0]))
WRAP_BOTH(GOMP_doacross_ull_post, post_iteration(call, (const Word *)call->arg[0]))
WRAP_BOTH(GOMP_doacross_wait, await_iteration(call, call->arg))
WRAP_BOTH(GOMP_doacross_ull_wait, await_iteration(call, call->arg))

static Word next_section(const Call *call)
{
   unsigned section = (unsigned)invoke_runtime(call);
   if (section)
      begin_chunk(CHUNK_SECTION, section);
   else
      request(REQUEST_OMP_CHUNK_END);
   return section;
}

WRAP_BOTH(GOMP_sections_start, (request(REQUEST_OMP_WORKSHARE), next_section(call)))
WRAP_BOTH(GOMP_sections2_start, (request(REQUEST_OMP_WORKSHARE), next_section(call)))
WRAP_BOTH(GOMP_sections_next, next_section(call))
WRAP_BOTH(GOMP_sections_end_nowait, call_then_tell(call, REQUEST_OMP_CHUNK_END))

/* The other threads come back with the data, from a barrier. */
static Word start_copying_single(const Call *call)
{
   await_single();
   Word data = invoke_runtime(call);
   if (data)
      request(REQUEST_OMP_BARRIER_PASSED);
   else
      begin_chunk(CHUNK_SINGLE, 0);
   return data;
}

/* No call marks the block's end, so the tool watches for it in the code. */
static Word start_unmarked_single(const Call *call, Word stack)
{
   if (!start_single(call))
      return false;
   for (Word end; (end = request3(REQUEST_OMP_SINGLE_END, call->caller, stack, 0));)
      VALGRIND_DISCARD_TRANSLATIONS(end, 1);
   return true;
}

WRAP_BOTH(GOMP_single_start, start_unmarked_single(call, (Word)__builtin_dwarf_cfa()))
WRAP_GOMP(GOMP_single_start_with_end, start_single(call))
WRAP_GOMP(GOMP_single_end, call_then_tell(call, REQUEST_OMP_CHUNK_END))
WRAP_GOMP(GOMP_single_copy_start, start_copying_single(call))
