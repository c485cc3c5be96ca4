/* Threads, signal handlers and fork.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "events/threads.h"
#include "errors/errors.h"
#include "errors/notes.h"
#include "errors/summary.h"
#include "events/frames.h"
#include "events/mappings.h"
#include "history/access_sets.h"
#include "history/history.h"
#include "kernel/signal.h"
#include "model/annotation.h"
#include "model/openmp.h"
#include "model/scope.h"
#include "model/sync_object.h"
#include "process/code.h"
#include "tool/options.h"

void threads_start(void)
{
   enum { MAIN_TID = 1 };

   running_thread = thread_add(MAIN_TID);
   running_thread->started = true;
   model_start(&running_thread->model, options.engine);
   running_thread->own_task = model.root;
   thread_note_task();
}

void thread_switch_to(ThreadId tid)
{
   ToolThread *thread = thread_at(tid);
   if (thread == running_thread || !thread)
      return;
   if (running_thread) {
      stack_leave_thread();
      running_thread->calls = noted_calls;
   }
   running_thread = thread;
   stack_floor = thread->floor;
   uint64_t contexts = noted_calls.last.key;
   noted_calls = thread->calls;
   if (options.full_history)
      noted_calls.last = (NotedCall){.key = contexts + 1};
   model_switch_thread(&thread->model);
   if (!thread->started)
      thread_locate_tls();
   if (!thread->started && thread->own_task)
      task_enter(thread->own_task);
   thread->started = true;
   thread_note_task();
}

static void on_client_code(ThreadId tid, ULong blocks_run)
{
   thread_switch_to(tid);
   if (options.progress_seconds)
      summary_tick(blocks_run);
}

/* From pthread_create on, without the frames by which that reaches the kernel. */
static ExeContext *creation_stack(ThreadId parent)
{
   Addr ips[VG_(clo_backtrace_size) + 8];
   UInt depth = VG_(get_StackTrace)(parent, ips, SF_COUNT(ips), NULL, NULL, 0), first = 0;
   while (first + 1 < depth && code_class(ips[first + 1]) == CODE_SYSTEM)
      first++;
   return VG_(make_ExeContext_from_StackTrace)(
      ips + first, SF_MIN(depth - first, (UInt)VG_(clo_backtrace_size)));
}

static void on_create(ThreadId parent, ThreadId child)
{
   if (parent == VG_INVALID_THREADID)
      return;
   thread_switch_to(parent);
   ToolThread *thread = thread_add(child);
   if (model.task && checking_enabled && !running_thread->creating_for_runtime) {
      stack_note_use();
      thread->own_task = thread_declare(running_thread->new_thread_name, creation_stack(parent));
      stack_note_handing_over(thread->own_task);
   }
   thread->creator = parent;
   running_thread->threads_made++;
   thread->serves_libc = running_thread->creating_for_libc;
   running_thread->creating_for_runtime = running_thread->creating_for_libc = false;
}

static void report_open_annotations(const ToolThread *thread)
{
   for (const Task *task = thread->model.top; task; task = task->run->below) {
      const Scope *finish = task->run->finish;
      if (task_is_annotated(task))
         errors_left_open(thread->tid, "a task that began has not ended", task->where);
      else if (finish && finish->owner == task)
         errors_left_open(thread->tid, "a finish that began has not ended", finish->where);
   }
}

void threads_report_open_annotations(void)
{
   for (ThreadId tid = 1; tid < VG_N_THREADS; tid++)
      if (thread_at(tid))
         report_open_annotations(thread_at(tid));
}

static void end_open_tasks(void)
{
   while (model.task) {
      Task *task = model.task;
      task_suspend();
      /* A team ends its own members, and the root lasts as long as the process. */
      bool in_team = task->run->omp && task->run->omp->team;
      if (task != model.root && !in_team) {
         omp_retire(task);
         task_end(task);
      }
   }
}

static void on_exit(ThreadId tid)
{
   thread_switch_to(tid);
   ToolThread *thread = thread_at(tid);
   if (!thread)
      return;
   access_sets_retire_all();
   report_open_annotations(thread);
   strand_end();
   stack_exit_thread();
   memory_recycle(thread_tls());
   end_open_tasks();
   if (thread->model.interrupted)
      strand_release(thread->model.interrupted);
   static Thread nobody;
   model_switch_thread(&nobody);
   thread_remove(tid);
   running_thread = NULL;
   thread_note_task();
}

static void leave_handler(UWord unused)
{
   (void)unused;
   history_close_fast_path();
   running_thread->in_handlers--;
}

/* A handler interrupts whichever task happens to run, so its accesses are no task's. */
static void on_signal(ThreadId tid, Int number, Bool alternate_stack)
{
   (void)alternate_stack;
   thread_switch_to(tid);
   history_close_fast_path();
   signal_follow(number);
   if (!running_thread->in_handlers++)
      running_thread->interrupted_sp = VG_(get_SP)(tid) - VG_STACK_REDZONE_SZB;
   /* siglongjmp leaves the handler without telling. */
   stack_on_return(VG_(get_SP)(tid) - 1, leave_handler, 0);
}

static void on_signal_return(ThreadId tid, Int number)
{
   (void)number;
   thread_switch_to(tid);
   stack_return_through(leave_handler);
}

/* The child's memory is its own, so nothing from before the fork can race with it. */
static void in_forked_child(ThreadId tid)
{
   thread_switch_to(tid);
   strands_note_all_joined();
   access_sets_discard();
   for (ThreadId other = 1; other < VG_N_THREADS; other++)
      if (other != tid)
         thread_remove(other);
   running_thread->kernel_id = 0;
   errors_note_fork();
}

void threads_register(void)
{
   VG_(track_start_client_code)(on_client_code);
   VG_(track_pre_thread_ll_create)(on_create);

   VG_(track_pre_thread_ll_exit)(on_exit);
   VG_(track_pre_deliver_signal)(on_signal);
   VG_(track_post_deliver_signal)(on_signal_return);
   VG_(atfork)(NULL, NULL, in_forked_child);
}
