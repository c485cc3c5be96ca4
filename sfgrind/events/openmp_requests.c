/* The requests into which the preload translates either OpenMP runtime.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "events/openmp_requests.h"
#include "analysis/origins.h"
#include "analysis/single_end.h"
#include "errors/notes.h"
#include "events/dangling.h"
#include "events/frames.h"
#include "events/league.h"
#include "events/mappings.h"
#include "events/requests.h"
#include "model/admission.h"
#include "model/dependence.h"
#include "model/omp_task.h"
#include "model/worksharing.h"
#include "preload/requests.h"
#include "process/code.h"
#include "process/memory.h"
#include "process/stack.h"
#include "process/thread.h"
#include "verdict/slots.h"

/* Work that knows its thread is only in doubt if it meets other work on that thread, so it is worth
 * handing round for longer. */
enum { CHUNKS_WITH_PAUSE = 2, CHUNKS_SPREAD = 4, CHUNKS_SPREAD_IF_AWARE = 2048 };

static bool tool_has_started;

bool openmp_tool_has_started(void)
{
   return tool_has_started;
}

static Task *explicit_task(UWord handle)
{
   Task *task = task_find(handle);
   return task && task->kind == TASK_EXPLICIT && task->state != TASK_ENDED ? task : NULL;
}

static Spread spread_after(const Task *task)
{
   uint32_t taken = running_thread->chunks_taken++;
   if (may_know_thread(task) && slots_want_evidence())
      return SPREAD_AGAIN;
   /* In strict turns, every eighth iteration would go to one thread. */
   static uint32_t irregular;
   irregular = irregular * 1664525 + 1013904223;
   if (may_know_thread(task) && taken >= CHUNKS_WITH_PAUSE && irregular >> 29 == 0)
      return SPREAD_NOT;
   if (may_know_thread(task))
      return taken < CHUNKS_WITH_PAUSE        ? SPREAD_BY_PAUSE
             : taken < CHUNKS_SPREAD_IF_AWARE ? SPREAD_BY_YIELD
                                              : SPREAD_NOT;
   return taken < CHUNKS_SPREAD ? SPREAD_BY_YIELD : SPREAD_NOT;
}

/* A region has work that a larger team would have shared. */
static void engine_note_shared_work(void)
{
   if (engine_runs_teams_of_one())
      not_checked("races between the threads of an OpenMP team: --engine=%s runs teams of one, and "
                  "checks only their tasks",
                  model.engine->name);
}

void openmp_note_worksharing(void)
{
   if (model.task && model.task->kind == TASK_IMPLICIT)
      engine_note_shared_work();
}

static UWord begin_chunk(UWord kind, Word first)
{
   if (!running_thread->workshare)
      running_thread->workshare = host_stack();
   if (kind != CHUNK_SINGLE)
      engine_note_shared_work();
   chunk_begin(kind < CHUNK_KINDS ? kind : CHUNK_ITERATIONS, first, running_thread->workshare);
   return model.task->run->chunk && kind != CHUNK_SINGLE ? spread_after(model.task) : SPREAD_NOT;
}

static Addr watch_for_end_of_single(Addr code, Addr stack)
{
   Chunk *chunk = model.task->run->chunk;
   if (!chunk)
      return 0;
   chunk->start_code = code;
   chunk->start_stack = stack;
   return single_next_new_end(code);
}

void openmp_single_may_end(Addr instruction, Addr stack)
{
   const Chunk *chunk = model.task ? model.task->run->chunk : NULL;
   if (chunk && chunk->start_code && stack >= chunk->start_stack
       && single_ends_at(chunk->start_code, instruction))
      chunk_end();
}

/* Tasks are too many, and lie under too many of the runtime's frames, to unwind for each. */
static Task *declare_task(UWord flags, Addr directive)
{
   enum { REMEMBERED = 61 };
   static struct {
      Addr directive;
      ExeContext *place;
   } known[REMEMBERED];
   size_t index = directive % REMEMBERED;
   if (known[index].directive != directive) {
      bool in_program = directive + 1 > 1 && code_class(directive) <= CODE_TEMPLATE;
      known[index].place = in_program ? VG_(make_depth_1_ExeContext_from_Addr)(directive) : NULL;
      known[index].directive = directive;
   }
   return omp_task_declare(flags, known[index].place ? known[index].place : host_stack());
}

static UWord declare_deferred_task(UWord flags, Addr directive)
{
   const Task *task = declare_task(flags, directive);
   stack_note_handing_over(task);
   return task_handle(task);
}

static UWord begin_task(UWord handle, UWord flags, Addr directive)
{
   Task *task = handle ? explicit_task(handle) : model.task ? declare_task(flags, directive) : NULL;
   if (!task || task->state == TASK_RUNNING)
      return 0;
   omp_task_enter(task);
   request_task_began();
   return task_handle(task);
}

static UWord end_task(UWord handle)
{
   Task *task = explicit_task(handle);
   if (!task || (task->state == TASK_RUNNING && task != model.task))
      return SPREAD_NOT;
   Spread spread = may_know_thread(task) ? spread_after(task) : SPREAD_NOT;
   dangling_forget_task(task);
   omp_task_end(task);
   return spread;
}

/* A task that goes on after another has run on top of it needs nothing done. */
static UWord switch_task(UWord to)
{
   const Task *next = task_find(to);
   return next && next->state == TASK_DECLARED && begin_task(to, 0, 0) ? dangling_start_in_the_way()
                                                                       : 0;
}

static UWord handle_for_any_thread(const UWord *args)
{
   Task *task = explicit_task(args[1]);
   Team *team = args[0] == REQUEST_OMP_MEMBER_BEGIN || args[0] == REQUEST_OMP_TEAM_END
                   ? team_find(args[1])
                   : NULL;
   switch (args[0]) {
   case REQUEST_OMP_MEMBER_BEGIN:
      if (team && team->parent->run) {
         team_member_begin(team, args[4] ? TASK_TEAM : TASK_IMPLICIT, args[2], args[3]);
         league_note_member(team);
         request_task_began();
         /* The runtime may call the region's function from higher up than it tells of it. */
         model.task->run->stack_top = stack_frame_outside_runtime().start;
         running_thread->workshare = NULL;
         running_thread->chunks_taken = 0;
         return task_handle(model.task);
      }
      return 0;
   case REQUEST_OMP_TEAM_END:
      if (team && team->member_count && team->members[0]->number == model.tasks_declared)
         engine_note_shared_work();
      if (team && team->parent->run) {
         league_note_end(team);
         team_end(team);
      }
      return 0;
   case REQUEST_OMP_TASK_DEPEND:
      if (task && task->state == TASK_DECLARED && task->parent->run && args[3] < DEPEND_KINDS)
         dependence_add(task, args[2], args[3]);
      return 0;
   case REQUEST_OMP_TASK_ATTACH:
      if (task)
         omp_task_attach(task, args[2]);
      return 0;
   case REQUEST_OMP_TASK_BEGIN: {
      UWord begun = begin_task(args[1], args[2], args[3]);
      if (begun && args[4])
         *(Addr *)args[4] = dangling_start_in_the_way();
      return begun;
   }
   case REQUEST_OMP_TASK_SWITCH:
      return switch_task(args[1]);
   case REQUEST_OMP_TASK_END:
      return end_task(args[1]);
   default:
      omp_event_fulfil(args[1]);
      return 0;
   }
}

/* gcc gives the call the line before the directive, and the outlined function the directive's. */
static ExeContext *region_stack(Addr outlined)
{
   if (!outlined)
      return host_stack();
   UInt most = VG_(clo_backtrace_size);
   Addr ips[most + 1];
   ips[0] = outlined;
   UInt count = 1 + VG_(get_StackTrace)(running_thread->tid, ips + 1, most, NULL, NULL, 0);
   return VG_(make_ExeContext_from_StackTrace)(ips, SF_MIN(count, most));
}

static void forget_caller_frame(void)
{
   strand_end();
   memory_recycle_frames(stack_frame_outside_runtime());
}

static UWord handle_for_running_task(const UWord *args)
{
   static void (*const plain_events[])(void) = {
#define EVENT(name) [REQUEST_OMP_##name - REQUEST_OMP_TEAM_BEGIN]
      EVENT(MEMBER_END) = team_member_end,
      EVENT(BARRIER_PASSED) = team_barrier_passed,
      EVENT(CHUNK_END) = chunk_end,
      EVENT(ORDERED_BEGIN) = ordered_begin,
      EVENT(ORDERED_END) = ordered_end,
      EVENT(DOACROSS_BEGIN) = doacross_loop_begin,
      EVENT(TASK_MOVED) = request_task_began,
      EVENT(TASKWAIT) = taskwait,
      EVENT(TASKGROUP_BEGIN) = taskgroup_begin,
      EVENT(TASKGROUP_END) = taskgroup_end,

      EVENT(FORGET_CALLER_FRAME) = forget_caller_frame};
   switch (args[0]) {
   case REQUEST_OMP_TEAM_BEGIN:
      if (args[1])
         origins_note_region(args[1]);
      return (UWord)team_begin(region_stack(args[1]));
   case REQUEST_OMP_WORKSHARE:
      chunk_end();
      running_thread->workshare = NULL;
      running_thread->chunks_taken = 0;
      return 0;
   case REQUEST_OMP_LEAVE_SINGLE:
      return single_is_for_another(args[1]);
   case REQUEST_OMP_CHUNK:
      return begin_chunk(args[1], (Word)args[2]);
   case REQUEST_OMP_SINGLE_END:
      return watch_for_end_of_single(args[1], args[2]);
   case REQUEST_OMP_DOACROSS_POST:
      doacross_post(args[1]);
      return 0;
   case REQUEST_OMP_DOACROSS_WAIT:
      doacross_wait(args[1]);
      return 0;
   case REQUEST_OMP_TASK_DECLARE:
      return declare_deferred_task(args[1], args[2]);
   default:
      plain_events[args[0] - REQUEST_OMP_TEAM_BEGIN]();
      return 0;
   }
}

UWord handle_openmp_request(const UWord *args)
{
   switch (args[0]) {
   case REQUEST_OMP_MEMBER_BEGIN:
   case REQUEST_OMP_TEAM_END:
   case REQUEST_OMP_TASK_DEPEND ... REQUEST_OMP_FULFIL:
      return handle_for_any_thread(args);
   case REQUEST_OMP_TOOL_STARTED:
      tool_has_started = true;
      return 0;
   default:
      return model.task ? handle_for_running_task(args) : 0;
   }
}
