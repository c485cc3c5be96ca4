/* oneTBB's tasks, waits and arenas.
 *
 * The scheduler calls a task through its virtual table. From its spawn until that call, a task has
 * a table of ours, which is how the tool learns that it begins and ends.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/openmp.h"
#include "preload/tbb_wrap.h"

#include <unistd.h>

/* How long a wait lets tasks that have counted themselves out come to their end. */
enum { YIELDS_FOR_STRAGGLERS = 4, PAUSES_FOR_STRAGGLERS = 2 };

typedef struct {
   Word context;
   unsigned short original_slot;
} ExecutionData;

typedef TbbTask *TaskMethod(TbbTask *task, ExecutionData *data);

struct TbbTaskTable {
   void (*destructors[2])(TbbTask *task); /* not called on a task that is queued */
   TaskMethod *execute, *cancel;
};

/* Not bound by the linker, for libtbb may be loaded later, or privately. */
static OrigFn execute_and_wait;

static TaskMethod execute_task, cancel_task;
static const TbbTaskTable hook_table = {.execute = execute_task, .cancel = cancel_task};

/* The words that hook() takes are still clear, or it has taken them before. */
static bool can_be_hooked(const TbbTask *task)
{
   return is_as_assumed(
      !task->version
         && (task->own_table == task->table || !(task->own_table || task->handle || task->manner)),
      "TBB's task");
}

static void hook(TbbTask *task)
{
   task->own_table = task->table;
   task->table = &hook_table;
}

/* A task counts as stolen if the slot that it came from is not the one that find_slot gives. */
enum { SLOT_HERE = 0xFFF0, SLOT_ELSEWHERE };

static void feign_origin(const TbbTask *task, ExecutionData *data)
{
   if (task->manner != TBB_QUEUED
       && is_as_assumed(data->context == task->context, "TBB's execution_data"))
      data->original_slot = task->manner == TBB_ALWAYS_STOLEN ? SLOT_ELSEWHERE : SLOT_HERE;
}

INLINE TbbTask *run_task(TbbTask *task, ExecutionData *data, TaskMethod *method)
{
   Word handle = task->handle;
   task->table = task->own_table;
   feign_origin(task, data);
   request3(REQUEST_TBB_TASK_BEGIN, (Word)task, (Word)&hook_table, (Word)&handle);
   TbbTask *next = method(task, data);
   bool goes_on = next && next->table != &hook_table && can_be_hooked(next);
   if (goes_on) {
      hook(next);
      next->handle = handle;
      next->manner = TBB_QUEUED;
   }
   spread(request3(REQUEST_TBB_TASK_END, handle, goes_on, 0));
   return next;
}

static TbbTask *execute_task(TbbTask *task, ExecutionData *data)
{
   return run_task(task, data, task->own_table->execute);
}

static TbbTask *cancel_task(TbbTask *task, ExecutionData *data)
{
   return run_task(task, data, task->own_table->cancel);
}

/* libtbb may pass a task from one of its entry points to another. */
static bool declare(Word object, Word context, Word wait_context)
{
   TbbTask *task = (TbbTask *)object;
   if (task->table == &hook_table || !can_be_hooked(task)
       || !request3(REQUEST_TBB_SPAWN, object, context, wait_context))
      return false;
   hook(task);
   return true;
}

/* With nothing to wait for, this runs the one task. An exception stays in the task's context. */
static Word run_at_once(Word task, Word context)
{
   static const Word finished[2] = {1, 0}, context_without_exception[16];
   Word result;
   CALL_FN_W_WWWW(result, execute_and_wait, task, context, finished, context_without_exception);
   return result;
}

static Word spawn(const Call *call, Word context)
{
   bool at_once = declare(call->arg[0], context, 0) && execute_and_wait.nraddr
                  && ((const TbbTask *)call->arg[0])->manner == TBB_AT_ONCE;
   return at_once ? run_at_once(call->arg[0], context) : invoke(call);
}

/* The tool ends the wait when this frame dies, for the call may throw. */
static Word await(const Call *call, Word wait_context, Word context, Word task)
{
   request4(REQUEST_TBB_WAIT, wait_context, context, (Word)call, task);
   if (task) {
      execute_and_wait = call->original;
      declare(task, call->arg[1], wait_context);
   }
   invoke(call);
   for (int turn = 0; turn < YIELDS_FOR_STRAGGLERS + PAUSES_FOR_STRAGGLERS
                      && request1(REQUEST_TBB_HAS_STRAGGLERS, wait_context);
        turn++)
      spread(turn < YIELDS_FOR_STRAGGLERS ? SPREAD_BY_YIELD : SPREAD_BY_PAUSE);
   return 0;
}

/* Without execution data, it is this_task_arena::current_thread_index. */
static Word find_slot(const Call *call)
{
   const ExecutionData *data = (const ExecutionData *)call->arg[0];
   if (!data)
      request(REQUEST_TBB_THREAD_INDEX);
   return data && data->original_slot == SLOT_HERE ? SLOT_HERE : invoke(call);
}

WRAP_TBB(5spawnERNS0_2d14taskERNS2_18task_group_contextE, spawn(call, call->arg[1]))
WRAP_TBB(5spawnERNS0_2d14taskERNS2_18task_group_contextEt, spawn(call, call->arg[1]))
WRAP_TBB(6submitERNS0_2d14taskERNS2_18task_group_contextEPNS1_5arenaEm, spawn(call, call->arg[1]))
WRAP_TBB(7enqueueERNS0_2d14taskEPNS2_15task_arena_baseE, spawn(call, 0))
WRAP_TBB(7enqueueERNS0_2d14taskERNS2_18task_group_contextEPNS2_15task_arena_baseE,
         spawn(call, call->arg[1]))
WRAP_TBB(4waitERNS0_2d112wait_contextERNS2_18task_group_contextE,
         await(call, call->arg[0], call->arg[1], 0))
WRAP_TBB(16execute_and_waitERNS0_2d14taskERNS2_18task_group_contextERNS2_12wait_contextES6_,
         await(call, call->arg[2], call->arg[3], call->arg[0]))
WRAP_TBB(14execution_slotEPKNS0_2d114execution_dataE, find_slot(call))
/* From 2022 on, a thread counts its tasks in a vertex of its own, which stands for them all in
 * their group's. That only spares contention. Given the group's vertex instead, each task counts
 * there. */
WRAP_TBB(27get_thread_reference_vertexEPNS0_2d126wait_tree_vertex_interfaceE, call->arg[0])
WRAP_TBB(7suspendEPFvPvPNS1_18suspend_point_typeEES2_, (request(REQUEST_TBB_SUSPEND), invoke(call)))
WRAP_TBB(7observeERNS0_2d123task_scheduler_observerEb, (request(REQUEST_TBB_OBSERVE), invoke(call)))

/* Small objects, tasks among them, come from lists that libtbb keeps for each thread. */
INLINE Word allocate(const Call *call)
{
   Word object = invoke(call);
   request3(VG_USERREQ__MALLOCLIKE_BLOCK, object, call->arg[1], 0);
   return object;
}

INLINE Word deallocate(const Call *call)
{
   request1(VG_USERREQ__FREELIKE_BLOCK, call->arg[1]);
   return invoke(call);
}

WRAP_TBB(8allocateERPNS0_2d117small_object_poolEm, allocate(call))
WRAP_TBB(8allocateERPNS0_2d117small_object_poolEmRKNS2_14execution_dataE, allocate(call))
WRAP_TBB(10deallocateERNS0_2d117small_object_poolEPvm, deallocate(call))
WRAP_TBB(10deallocateERNS0_2d117small_object_poolEPvmRKNS2_14execution_dataE, deallocate(call))

/* tbb::detail::d1::delegate_base. A full arena has one of its own threads make the call. */
typedef struct Delegate {
   bool (*const *table)(const struct Delegate *delegate);
   const struct Delegate *real;
} Delegate;

static bool run_delegate(const Delegate *proxy)
{
   volatile bool result = false;
   request3(REQUEST_TBB_DELEGATE_BEGIN, (Word)proxy, (Word)&result, 0);
   result = proxy->real->table[0](proxy->real);
   return result;
}

static Word execute_in_arena(const Call *original)
{
   Call diverted = *original, *call = &diverted;
   static bool (*const table[])(const Delegate *) = {run_delegate};
   Delegate proxy = {table, (const Delegate *)call->arg[1]};
   call->arg[1] = (Word)&proxy;
   request3(REQUEST_TBB_CALL, (Word)&proxy, 0, 0);
   return invoke(call);
}

WRAP_TBB(7executeERNS0_2d115task_arena_baseERNS2_13delegate_baseE, execute_in_arena(call))

/* libtbb takes as many threads as there are processors both online and in its affinity mask. */
static Word count_processors(const Call *call)
{
   Word threads =
      (int)call->arg[0] == _SC_NPROCESSORS_ONLN ? request1(REQUEST_TBB_THREADS, call->caller) : 0;
   return threads ? threads : invoke(call);
}

static Word widen_affinity(const Call *call)
{
   Word result = invoke(call);
   Word threads = (int)result ? 0 : request1(REQUEST_TBB_THREADS, call->caller);
   /* The kernel ignores processors that it lacks. The last ones are the least likely to exist. */
   for (Word cpu = call->arg[1] * __CHAR_BIT__; threads && cpu; threads--) {
      cpu--;
      ((unsigned char *)call->arg[2])[cpu / __CHAR_BIT__] |= 1U << cpu % __CHAR_BIT__;
   }
   return result;
}

WRAP(LIBC, sysconf, count_processors(call))
WRAP(LIBC, sched_getaffinity, widen_affinity(call))
