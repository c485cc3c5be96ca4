/* A call is a job until it returns. One inside another is part of that.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "events/job_call.h"
#include "events/frames.h"
#include "model/admission.h"
#include "model/named_job.h"
#include "process/thread.h"
#include "tool/options.h"

typedef struct {
   const HChar *function, *caller; /* patterns; the second is for the calling object, or NULL */
   bool runs_in_order;             /* it is no job, and neither are those that it calls */
} KnownPool;

static const KnownPool known_pools[] = {
   {"*::run()", "libQt?Core.so*", false},
   {"std::_Function_handler<void (), *>::_M_invoke(*", "libQt?Core.so*", false},
   {"*asio::detail::executor_op<*strand_executor_service::invoker<*>::do_complete(*", NULL, true},
   {"*asio::detail::strand_service::do_complete(*", NULL, true},
   {"*asio::detail::executor_op<*>::do_complete(*", NULL, false},
   {"*asio::detail::completion_handler<*>::do_complete(*", NULL, false},
   {"<rayon_core::job::*Job<*> as rayon_core::job::Job>::execute*", NULL, false}};

struct JobFunction {
   const KnownPool *pool; /* NULL if the user named it */
   uint32_t first_thread;
   bool has_two_threads;
};

JobFunction *job_function_named(const HChar *name)
{
   const KnownPool *pool = NULL;
   if (!patterns_match(options.task_functions, name)) {
      for (pool = known_pools; !VG_(string_match)(pool->function, name);)
         if (++pool == known_pools + SF_COUNT(known_pools))
            return NULL;
   }
   JobFunction *function = port_alloc(MEMORY_TOOL, sizeof *function);
   function->pool = pool;
   return function;
}

/* A pool with one thread runs its jobs in order, and programs rely on that. */
static bool is_job_of_known_pool(JobFunction *function, Addr sp)
{
   if (function->pool->caller
       && !VG_(string_match)(function->pool->caller, code_object(*(const Addr *)sp)))
      return false;
   function->first_thread = function->first_thread ? function->first_thread : model.thread->id;
   function->has_two_threads |= function->first_thread != model.thread->id;
   return function->has_two_threads && engine_takes(model.engine, CONSTRUCT_POOL);
}

static void job_returned(UWord handle)
{
   Task *job = task_find(handle);
   if (job && job == model.task)
      named_job_end(job);
}

static void leave_ordered_jobs(UWord unused)
{
   (void)unused;
   running_thread->in_ordered_jobs--;
}

void job_call_begin(JobFunction *function)
{
   Addr sp = VG_(get_SP)(running_thread->tid);
   if (function->pool && function->pool->runs_in_order) {
      running_thread->in_ordered_jobs++;
      stack_on_return(sp, leave_ordered_jobs, 0);
   }
   if (running_thread->in_ordered_jobs || !model.task || model.task->named_job || !checking_enabled
       || running_thread->in_handlers || (function->pool && !is_job_of_known_pool(function, sp)))
      return;
   admit(CONSTRUCT_POOL);
   if (!checking_enabled)
      return;
   stack_note_use();
   Task *job =
      named_job_begin(VG_(record_ExeContext)(running_thread->tid, 0), function->pool != NULL);
   job->run->stack_top = sp;
   stack_clear_below_sp();
   stack_on_return(sp, job_returned, task_handle(job));
   thread_note_task();
}
