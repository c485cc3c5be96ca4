/* The requests into which the preload translates oneTBB. docs/tbb.md has the model.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/notes.h"
#include "events/frames.h"
#include "events/requests.h"
#include "events/tbb_objects.h"
#include "history/history.h"
#include "model/openmp.h"
#include "model/pipeline.h"
#include "preload/tbb.h"
#include "process/thread.h"
#include "verdict/slots.h"
#include "verdict/unknown_runtime.h"

/* Tasks that know their thread are worth handing round, for only then can they be seen to race. */
enum { TASKS_WITH_PAUSE = 2, TASKS_SPREAD = 64 };

static Addr hook_table;
static bool returns_normally;

static Task *tbb_task(UWord handle)
{
   Task *task = task_find(handle);
   return task && task->kind == TASK_TBB && task->state != TASK_ENDED ? task : NULL;
}

static WaitGroup *running_group(void)
{
   return model.task && model.task->kind == TASK_TBB ? wait_group_find(model.task->run->wait_group)
                                                     : NULL;
}

/* An algorithm spawns under its context alone until its caller waits, which names the counter. */
static WaitGroup *group_for(Addr object, Addr context, Addr wait_context)
{
   TbbConstruct construct;
   Addr counter = wait_context ? tbb_counter_of(wait_context) : 0;
   Addr own_counter = tbb_counter_for_task(object, context, wait_context, &construct);
   WaitGroup *group = running_group();
   if (!own_counter && !counter && group && group->context == context)
      return group;
   Addr key = counter ? counter : own_counter ? own_counter : context;
   WaitGroup *known = wait_group_find(key);
   if (known)
      return known;
   ExeContext *where = tbb_call_stack();
   /* One algorithm may be built on another. */
   if (!where && group)
      return wait_group_open(key, context, group->construct, model.task->where);
   return wait_group_open(key, context, own_counter ? construct : tbb_algorithm_of(object, context),
                          where);
}

static UWord manner_for(const WaitGroup *group, Addr object, Addr context)
{
   if (group->construct < TBB_ALGORITHM)
      return TBB_QUEUED;
   switch (tbb_pattern_of(object, context)) {
   case TBB_REDUCE:
      return group->aware_tasks ? TBB_NEVER_STOLEN : TBB_AT_ONCE;
   case TBB_SCAN:
      return TBB_ALWAYS_STOLEN;
   default:
      return TBB_NEVER_STOLEN;
   }
}

static Task *declare(Addr object, Addr context, Addr wait_context, UWord *manner)
{
   *manner = TBB_QUEUED;
   if (!context) {
      Task *task = task_declare(model.task, TASK_TBB, NULL, NULL, tbb_call_stack());
      task->tbb_construct = TBB_ENQUEUE;
      return task;
   }
   if (!tbb_context_is_known(context))
      unknown_runtime_has_layout("TBB's task_group_context");
   WaitGroup *group = group_for(object, context, wait_context);
   ExeContext *where = group->construct < TBB_ALGORITHM ? tbb_call_stack() : NULL;
   if (!wait_context)
      *manner = manner_for(group, object, context);
   return wait_group_add(group, model.task, where ? where : group->where);
}

static UWord spawn(TbbTask *object, Addr context, Addr wait_context)
{
   if (tbb_task_is_internal((Addr)object))
      return false;
   object->handle = task_handle(declare((Addr)object, context, wait_context, &object->manner));
   return true;
}

/* The scheduler catches a task's exception and cancels the task, which is more of the same one. */
static void hook_again_if_thrown(UWord object)
{
   if (!returns_normally && VG_(am_is_valid_for_client)(object, sizeof(Addr), VKI_PROT_WRITE))
      *(Addr *)object = hook_table;
}

static void begin_task(const TbbTask *object, Addr table, Addr frame)
{
   Task *task = tbb_task(object->handle);
   hook_table = table;
   stack_on_return(frame, hook_again_if_thrown, (UWord)object);
   if (!task || task->state == TASK_RUNNING)
      return;
   task_enter(task);
   request_task_began();
}

static Spread end_running_task(Task *task)
{
   WaitGroup *group = running_group();
   bool is_aware = may_know_thread(task);
   uint32_t earlier = group && is_aware ? group->aware_tasks++ : TASKS_SPREAD;
   stack_clear_below_sp();
   task_suspend();
   omp_retire(task);
   task_end(task);
   if (is_aware && slots_want_evidence())
      return SPREAD_AGAIN;
   return earlier < TASKS_WITH_PAUSE ? SPREAD_BY_PAUSE
          : earlier < TASKS_SPREAD   ? SPREAD_BY_YIELD
                                     : SPREAD_NOT;
}

/* A task that another returns follows all of that one, so it goes on as the same. */
static Spread end_task(UWord handle, bool goes_on)
{
   returns_normally = true;
   stack_return_through(hook_again_if_thrown);
   returns_normally = false;
   Task *task = tbb_task(handle);
   if (!task || task != model.task)
      return SPREAD_NOT;
   if (!goes_on)
      return end_running_task(task);
   task_suspend();
   return SPREAD_NOT;
}

/* With stragglers, the counter alone gives the order. */
static void end_wait(UWord key)
{
   if (!model.task || !checking_enabled)
      return;
   if (thread_is_checked())
      history_acquire(key);
   WaitGroup *group = wait_group_find(key);
   if (group && !wait_group_has_stragglers(group))
      wait_group_join(group);
}

static void begin_wait(Addr wait_context, Addr context, Addr frame, bool runs_task)
{
   Addr counter = tbb_counter_of(wait_context);
   WaitGroup *unnamed = wait_group_find(context);
   if (!tbb_wait_context_is_known(wait_context))
      unknown_runtime_has_layout("TBB's wait_context");
   /* An algorithm's wait runs a task. So this is a group's or a graph's, whose tasks hid their
    * owner. */
   if (unnamed && !runs_task && unnamed->construct == TBB_ALGORITHM)
      unknown_runtime_has_layout("TBB's task_group or flow graph");
   if (unnamed && unnamed->opener == model.task && !wait_group_find(counter))
      wait_group_rename(unnamed, counter);
   stack_on_return(frame, end_wait, counter);
}

static void open_call(Addr key, TbbConstruct construct, UWord most_items)
{
   wait_groups_forget((Range){key, key + 1});
   ExeContext *where = construct == TBB_PIPELINE ? tbb_call_stack() : NULL;
   wait_group_open(key, 0, construct, where)->most_items = most_items;
   stack_on_return(key, end_wait, key);
}

static void end_callback(UWord handle)
{
   Task *task = tbb_task(handle);
   if (task && task == model.task)
      end_running_task(task);
}

/* Runs until the frame dies, as a child of the task that is blocked in the group's call. */
static bool begin_callback(WaitGroup *group, Addr frame)
{
   if (!group || !group->opener->run || !group->opener->order)
      return false;
   task_enter(wait_group_add(group, group->opener, group->where));
   request_task_began();
   stack_on_return(frame, end_callback, task_handle(model.task));
   return true;
}

static void stop_checking(void)
{
   not_checked("the rest of the run: the program suspends a TBB task, for which sfgrind has no "
               "model");
   checking_enabled = false;
   history_close_fast_path();
}

static UWord handle_for_running_task(const UWord *args)
{
   switch (args[0]) {
   case REQUEST_TBB_SPAWN:
      return spawn((TbbTask *)args[1], args[2], args[3]);
   case REQUEST_TBB_WAIT:
      begin_wait(args[1], args[2], args[3], args[4]);
      break;
   case REQUEST_TBB_HAS_STRAGGLERS: {
      const WaitGroup *group = wait_group_find(tbb_counter_of(args[1]));
      return group && wait_group_has_stragglers(group);
   }
   case REQUEST_TBB_CALL:
      open_call(args[1], args[2] ? TBB_PIPELINE : TBB_EXECUTE, args[2]);
      break;
   case REQUEST_TBB_CALL_OVER:
      end_wait(args[1]);
      break;
   case REQUEST_TBB_STAGE_END: {
      const TbbStage *stage = (const TbbStage *)args[1];
      WaitGroup *pipeline = wait_group_find(stage->pipeline);
      if (pipeline && pipeline == running_group())
         stage_end(pipeline, args[1], stage->traits, args[2]);
      break;
   }
   default:
      tl_assert(args[0] == REQUEST_TBB_THREAD_INDEX);
      model.task->awareness.asked_number = true;
   }
   return 0;
}

UWord handle_tbb_request(const UWord *args)
{
   switch (args[0]) {
   case REQUEST_TBB_TASK_BEGIN:
      begin_task((const TbbTask *)args[1], args[2], args[3]);
      return 0;
   case REQUEST_TBB_TASK_END:
      return end_task(args[1], args[2]);
   case REQUEST_TBB_DELEGATE_BEGIN: {
      WaitGroup *group = wait_group_find(args[1]);
      return group && group->opener != model.task && begin_callback(group, args[2]);
   }
   case REQUEST_TBB_STAGE_BEGIN: {
      const TbbStage *stage = (const TbbStage *)args[1];
      WaitGroup *pipeline = wait_group_find(stage->pipeline);
      if (begin_callback(pipeline, args[3]))
         stage_begin(pipeline, args[1], stage->traits, args[2]);
      return 0;
   }
   case REQUEST_TBB_SUSPEND:
      stop_checking();
      return 0;
   case REQUEST_TBB_STARTED:
      if (code_class(args[1]) != CODE_RUNTIME)
         not_checked(
            "races between TBB tasks that one thread runs: the TBB in %s is not the shared "
            "libtbb.so.12, so only its threads are seen",
            code_object(args[1]));
      return 0;
   case REQUEST_TBB_OBSERVE:
      not_checked("what a task_scheduler_observer does on TBB's worker threads");
      return 0;
   default:
      return model.task ? handle_for_running_task(args) : 0;
   }
}
