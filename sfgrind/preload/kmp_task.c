/* The creation of libomp's tasks. OMPT says when one is made, and the wrappers note what the
 * program asked for: OMPT calls a task undeferred also when libomp merely chooses to run it at
 * once, and libomp overruns a buffer when it lists the dependences of a wait with mutexinoutset.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/ompt.h"

#include <stdlib.h>

typedef struct {
   Word address, length;
   unsigned char flags;
} KmpDependence;

enum { KMP_IN = 1, KMP_MUTEX = 4, KMP_SET = 8, KMP_ALL_MEMORY = 0x80 };

typedef struct {
   bool asked;
   const OmptData *by; /* known from its first task on */
} Undeferring;

static PER_THREAD Undeferring undeferring;

/* What is known of the next task that this thread makes. */
static PER_THREAD struct NextTask {
   bool is_target;
   Word directive, submitted;
   const Word *lists; /* the arguments that give its dependences */
   Word *mutexes;     /* addresses, up to a 0 */
} next_task;

/* OMPT does not name a task's kmp_task_t, but its data for each lies equally far before it. */
static Word distance_to_task;

/* There are two lists, each a count and an array. NULL after the last item. */
static const KmpDependence *dependence_at(const Word *lists, int index)
{
   for (const Word *list = lists; list < lists + 4; index -= (int)list[0], list += 2)
      if (index < (int)list[0])
         return (const KmpDependence *)list[1] + index;
   return NULL;
}

static DependKind kind_of(const KmpDependence *item)
{
   is_as_assumed((item->flags >= KMP_IN && item->flags <= KMP_MUTEX) || item->flags == KMP_SET
                    || item->flags == KMP_ALL_MEMORY || item->address == UINTPTR_MAX,
                 "a list of dependences");
   return item->flags == KMP_ALL_MEMORY || item->address == UINTPTR_MAX ? DEPEND_ALL_MEMORY
          : item->flags == KMP_IN                                       ? DEPEND_IN
          : item->flags == KMP_MUTEX                                    ? DEPEND_MUTEX
          : item->flags == KMP_SET                                      ? DEPEND_SET
                                                                        : DEPEND_OUT;
}

/* libomp skips a null address, and so does not honour gcc's omp_all_memory. */
static void add_dependences(Word task, const Word *lists)
{
   const KmpDependence *item;
   for (int i = 0; (item = dependence_at(lists, i)); i++)
      if (item->address || kind_of(item) == DEPEND_ALL_MEMORY)
         request3(REQUEST_OMP_TASK_DEPEND, task, item->address, kind_of(item));
}

Word kmp_declare_task(const OmptData *parent, const OmptData *data, bool is_final,
                      Word return_address)
{
   struct NextTask next = next_task;
   next_task = (struct NextTask){0};
   if (undeferring.asked && !undeferring.by)
      undeferring.by = parent;
   unsigned flags = (undeferring.asked && undeferring.by == parent ? OMP_TASK_UNDEFERRED : 0)
                    | (is_final ? OMP_TASK_FINAL : 0) | (next.is_target ? OMP_TASK_TARGET : 0);
   Word task = request3(REQUEST_OMP_TASK_DECLARE, flags,
                        next.directive ? next.directive : return_address - 1, 0);
   enum { LARGEST_TASKDATA = 512 };
   if (next.submitted - (Word)data < (distance_to_task ? distance_to_task : LARGEST_TASKDATA))
      distance_to_task = next.submitted - (Word)data;
   if (next.lists)
      add_dependences(task, next.lists);
   if (next.mutexes) {
      for (const Word *address = next.mutexes; *address; address++)
         request3(REQUEST_OMP_TASK_DEPEND, task, *address, DEPEND_MUTEX);
      free(next.mutexes);
   }
   return task;
}

typedef int KmpRoutine(Word thread, Word task);
typedef struct {
   void *shareds;
   KmpRoutine *routine;
   int part; /* where an untied task goes on; 0 in a new one */
} KmpTask;

/* The first task that the program hands over answers for all. */
static bool is_known(const KmpTask *task)
{
   enum { MOST_PARTS = 1 << 16 };
   static bool is_checked, answer;
   if (!is_checked)
      answer = is_as_assumed(request1(REQUEST_IS_CODE, (Word)task->routine)
                                && (unsigned)task->part < MOST_PARTS,
                             "libomp's kmp_task_t");
   is_checked = true;
   return answer;
}

static PER_THREAD struct {
   KmpTask *task;
   KmpRoutine *routine;
   Word dead_frames;
} diverted;

static int run_diverted(Word thread, Word task)
{
   KmpRoutine *routine = diverted.task->routine = diverted.routine;
   STEP_BELOW_DEAD_FRAMES(diverted.dead_frames);
   int result = routine(thread, task);
   __asm__ volatile(""); /* A tail call would give the gap back. */
   return result;
}

void kmp_run_below_dead_frames(const OmptData *task, Word start)
{
   if (!start || !distance_to_task)
      return;
   diverted.dead_frames = start;
   diverted.task = (KmpTask *)((Word)task + distance_to_task);
   diverted.routine = diverted.task->routine;
   if (diverted.routine && is_known(diverted.task))
      diverted.task->routine = run_diverted;
}

/* NULL if there are none. */
static Word *copy_mutexes(const Word *lists)
{
   Word *mutexes = NULL, count = 0;
   const KmpDependence *item;
   for (int i = 0; (item = dependence_at(lists, i)); i++) {
      if (kind_of(item) != DEPEND_MUTEX || !item->address)
         continue;
      if (!mutexes && !(mutexes = calloc((int)lists[0] + (int)lists[2] + 1, sizeof *mutexes)))
         abort();
      mutexes[count++] = item->address;
   }
   return mutexes;
}

/* The newer entry point is also the body of the older. */
static PER_THREAD Word list_in_wait;

/* A wait is an empty, undeferred task. Only one that stands for an if(0) task can have
 * mutexinoutset; that task comes next, and it is the one that needs the exclusion. */
static Word await_dependences(const Call *call, bool nowait)
{
   const Word *lists = call->arg + FIRST;
   if (list_in_wait == lists[1])
      return invoke(call);
   struct NextTask next = next_task;
   next_task = (struct NextTask){0};
   Word task =
      request3(REQUEST_OMP_TASK_DECLARE, nowait ? 0 : OMP_TASK_UNDEFERRED, call->caller - 1, 0);
   add_dependences(task, lists);
   next.mutexes = copy_mutexes(lists);
   Word outer = list_in_wait;
   list_in_wait = lists[1];
   invoke(call);
   list_in_wait = outer;
   request1(REQUEST_OMP_TASK_END, task);
   next_task = next;
   return 0;
}

static Word create_dependent_task(const Call *call)
{
   next_task.lists = call->arg + FIRST + 1;
   next_task.submitted = call->arg[FIRST];
   next_task.directive = next_task.directive ? next_task.directive : call->caller - 1;
   Word result = invoke(call);
   next_task = (struct NextTask){0};
   return result;
}

static PER_THREAD struct Continuation {
   const KmpTask *task;
   bool is_due;
} continuation;

/* An untied task submits itself again at each scheduling point, and returns. OMPT does not tell
 * when such a part ends, so the next is run here, as a runtime may. */
static Word submit_task(const Call *call)
{
   KmpTask *task = (KmpTask *)call->arg[FIRST];
   if (!is_known(task) || !task->part) {
      next_task.submitted = (Word)task;
      next_task.directive = next_task.directive ? next_task.directive : call->caller - 1;
      return invoke(call);
   }
   struct Continuation outer = continuation;
   continuation = (struct Continuation){task, true};
   if (outer.task == task)
      return 0;
   while (continuation.is_due) {
      continuation.is_due = false;
      task->routine(call->arg[FIRST - 1], (Word)task);
   }
   continuation = outer;
   return 0;
}

static Word create_tasks(const Call *call, bool undeferred)
{
   Undeferring outer = undeferring;
   undeferring = (Undeferring){.asked = undeferred};
   Word result = invoke(call);
   undeferring = outer;
   return result;
}

static Word allocate_target_task(const Call *call)
{
   Word task = invoke(call);
   next_task.is_target = true;
   return task;
}

WRAP_KMP(__kmpc_omp_wait_deps, await_dependences(call, false))
WRAP_KMP(__kmpc_omp_taskwait_deps_51, await_dependences(call, (int)call->arg[FIRST + 4]))
WRAP_KMP(__kmpc_omp_task, submit_task(call))
WRAP_KMP(__kmpc_omp_task_with_deps, create_dependent_task(call))
WRAP_KMP(__kmpc_omp_task_begin_if0, create_tasks(call, true))
WRAP_KMP(__kmpc_taskloop, create_tasks(call, !(int)call->arg[FIRST + 1]))
WRAP_KMP(__kmpc_taskloop_5, create_tasks(call, !(int)call->arg[FIRST + 1]))
WRAP_KMP(__kmpc_omp_target_task_alloc, allocate_target_task(call))
/* It goes on to the entry points above. The outlined function's first line is the directive's. */
WRAP_KMP(GOMP_task, (next_task.directive = call->arg[0], invoke(call)))
