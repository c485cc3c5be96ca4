/* The preload's requests about threads, their locks, and pools.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "debuginfo/debug_file.h"
#include "errors/notes.h"
#include "events/call_access.h"
#include "events/frames.h"
#include "events/league.h"
#include "events/mpi_requests.h"
#include "events/requests.h"
#include "kernel/kernel_call.h"
#include "kernel/signal.h"
#include "model/admission.h"
#include "model/locks/lock.h"
#include "model/pool.h"
#include "model/sync_object.h"
#include "model/worksharing.h"
#include "preload/requests.h"
#include "process/heap.h"
#include "process/site.h"
#include "process/stack.h"
#include "process/stand_in.h"
#include "process/thread.h"
#include "schedule/steering.h"
#include "tool/options.h"
#include "verdict/library.h"
#include "verdict/loans.h"
#include "verdict/unknown_runtime.h"

static void lock_again(UWord mutex)
{
   if (model.task && !lock_is_held(mutex))
      lock_acquire(mutex, LOCK_EXCLUSIVE);
}

static void unlock(Addr lock)
{
   if (!lock_release(lock))
      lock_release_for_holder(lock);
   loans_settle();
   running_thread->is_unlocking = model.task->kind == TASK_IMPLICIT;
   if (!model.task->run->locks)
      steering_after_unlock();
}

static void handle_object_request(UWord request, Addr object, UWord argument, Addr caller)
{
   switch (request) {
   case REQUEST_LOCKED:
      if (argument == LOCK_EXCLUSIVE)
         worksharing_note_claim();
      lock_acquire_at(object, argument <= LOCK_ISOLATING ? argument : LOCK_EXCLUSIVE, caller);
      break;
   case REQUEST_UNLOCKING:
      unlock(object);
      break;
   case REQUEST_UNLOCKING_IF_HELD:
      lock_release(object);
      break;
   case REQUEST_UNLOCKING_TO_WAIT:
      if (!lock_release(object))
         break;

      /* This also holds when the thread is cancelled in the wait. */
      stack_on_return(argument, lock_again, object);
      break;
   case REQUEST_DESTROYED:
      if (!argument)
         sync_objects_forget((Range){object, object + 1});
      break;
   case REQUEST_SIGNAL:
      sync_signal(object);
      break;
   case REQUEST_WAITED:
      sync_wait(object);
      break;
   case REQUEST_SET_UP:
   case REQUEST_USE_SET_UP:
      /* As a flag, it also orders those who only take the inlined fast path. */
      if (thread_is_checked())
         access_flag(object, 1, request == REQUEST_SET_UP ? ATOMIC_RELEASES : ATOMIC_ACQUIRES);
      break;
   case REQUEST_BARRIER_CREATED:
      barrier_create(object, argument);
      break;
   case REQUEST_BARRIER_ARRIVE:
      barrier_arrive(object);
      break;
   default:
      tl_assert(request == REQUEST_USING);
   }
}

/* Setting an object up or destroying it writes it, and any other use reads it. A use lies inside
 * its section and ahead of its signal, so whoever follows either may destroy the object. */
static void use_object(const UWord *args)
{
   enum { SMALLEST_OBJECT = sizeof(Int) };
   UWord request = args[0];
   bool within_team = args[4] == WITHIN_TEAM;
   Addr object = within_team ? league_lock_key(args[1]) : args[1], caller = args[2],
        function = within_team ? 0 : args[4];
   bool is_write = request == REQUEST_DESTROYED || request == REQUEST_BARRIER_CREATED;
   /* OpenMP's locks count whoever takes them, so their caller comes last and only for reports. */
   if (request == REQUEST_LOCKED)
      handle_object_request(request, object, args[3], caller ? caller : args[5]);
   /* An unlock mostly repeats the read that its lock made in the same strand. */
   static struct {
      Addr object;
      uint64_t era;
   } last_read;
   bool is_repeated = !is_write && last_read.object == object && last_read.era == strands_begun();
   if (function && !is_repeated && thread_is_checked() && !is_called_by_glib(caller)) {
      access_from_site(site_for_wrapper(function, caller, SMALLEST_OBJECT, is_write), object);
      last_read.object = is_write ? 0 : object;
      last_read.era = strands_begun();
   }
   if (request != REQUEST_LOCKED)
      handle_object_request(request, object, args[3], caller);
}

/* libc guards its own calls of the functions that write. */
static void use_state(const HChar *name, bool is_write, Addr caller)
{
   if (!thread_is_checked())
      return;
   Addr stand_in = stand_in_for_state(name);
   if (!is_write)
      access_from_site(site_for_call(1, false), stand_in);
   else if (code_class_of_caller(caller) != CODE_SYSTEM)
      access_by_call((Range){stand_in, stand_in + 1}, true);
}

static UWord handle_pool_request(const UWord *args)
{
   if (args[0] == REQUEST_POOL_JOB_BEGIN && pool_job_begin(args[1], args[2], args[3])) {
      request_task_began();
      return true;
   }
   if (args[0] == REQUEST_POOL_PUSH && model.task)
      pool_push(args[1], args[2], host_stack());
   else if (args[0] == REQUEST_POOL_JOB_END && model.task && model.task->kind == TASK_JOB)
      pool_job_end(args[1]);
   else if (args[0] == REQUEST_POOL_JOIN && model.task)
      pool_join(args[1]);
   return false;
}

static void end_join(bool joined)
{
   if (running_thread->joining)
      thread_end_join(running_thread->joining, joined && model.task && !model.task->run->ignoring);
   running_thread->joining = NULL;
}

/* It moves goroutines between threads and their stacks in memory, and its collector races by
 * design. */
static bool has_go_runtime(void)
{
   for (const DebugInfo *object = NULL; (object = VG_(next_DebugInfo)(object));)
      if (object_has_section(VG_(DebugInfo_get_filename)(object), ".go.buildinfo")) {
         not_checked("anything, since the program has Go's runtime; use Go's own -race");
         return true;
      }
   return false;
}

UWord handle_preload_request(const UWord *args)
{
   switch (args[0]) {
   case REQUEST_HELLO:
      threads_set_tls_layout(args[1], args[2]);
      preload_has_started = true;
      checking_enabled = !has_go_runtime();
      thread_clear_single_threaded_flag(args[3]);
      return 0;
   case REQUEST_TEAM_SIZE:
      return engine_runs_teams_of_one() ? 1 : options.omp_threads;
   case REQUEST_RUNS_SERIALLY:
      return engine_runs_teams_of_one();
   case REQUEST_BLOCK_START:
      return heap_block_at(args[1]) ? heap_block_at(args[1])->range.start : args[1];
   case REQUEST_TBB_THREADS:
      return VG_(string_match)("libtbb*.so.12*", code_object(args[1])) ? options.tbb_threads : 0;
   case REQUEST_UNKNOWN_RUNTIME:
      unknown_runtime_met(args[1], (const HChar *)args[2]);
      return 0;
   case REQUEST_UNKNOWN_LAYOUT:
      unknown_runtime_has_layout((const HChar *)args[1]);
      return 0;
   case REQUEST_IS_CODE:
      return VG_(am_is_valid_for_client)(args[1], 1, VKI_PROT_EXEC);
   case REQUEST_IS_LIBGOMP:
      return VG_(string_match)("libgomp*", code_object(args[1]));
   case REQUEST_RUNTIME_BASE:
      return code_class(args[1]) == CODE_RUNTIME ? VG_(am_find_nsegment)(args[1])->start : 0;
   case REQUEST_USE_STATE:
      use_state((const HChar *)args[1], args[2], args[3]);
      return 0;
   case REQUEST_UNGUARDED:
      state_mark_unguarded((Range){args[1], args[1] + args[2]}, (const HChar *)args[3]);
      return 0;
   case REQUEST_BACKGROUND_WORK:
      signal_note_background_work();
      return 0;
   case REQUEST_STACK:
      stack_declare((Range){args[1], args[1] + args[2]});
      return 0;
   case REQUEST_READ_WORDS:
      for (UWord i = 0; i < args[2]; i++) {
         const UWord *word = CLIENT_ARRAY(UWord, args[1] + i * sizeof *word, 1);
         if (word)
            ((UWord *)args[3])[i] = *word;
      }
      return 0;
   case REQUEST_THREAD_CREATING:
      running_thread->creating_for_runtime = code_class_of_caller(args[1]) == CODE_RUNTIME;
      running_thread->creating_for_libc = code_class(args[2]) == CODE_SYSTEM;
      return 0;
   case REQUEST_JOIN_BEGIN:
      end_join(false);
      running_thread->joining = thread_find_for_join(args[1]);
      return 0;
   case REQUEST_JOIN_END:
      end_join(args[1]);
      return 0;
   default:
      break;
   }
   if (!checking_enabled)
      return args[0] == REQUEST_LOCKED ? thread_kernel_id() : 0;
   if (args[0] == REQUEST_MPI)
      return handle_mpi_message(args + 1);
   running_thread->is_unlocking = false;
   if (args[0] >= REQUEST_TBB_SPAWN)
      return handle_tbb_request(args);
   if (args[0] >= REQUEST_OMP_TEAM_BEGIN)
      return handle_openmp_request(args);
   if (args[0] >= REQUEST_POOL_PUSH)
      return handle_pool_request(args);
   bool set_up = args[0] == REQUEST_SET_UP || args[0] == REQUEST_USE_SET_UP;
   if (model.task && !model.task->run->ignoring && is_users_object(args[1], args[2], set_up))
      use_object(args);
   return thread_kernel_id();
}
