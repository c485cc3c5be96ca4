/* Entry points that do next to nothing. It is built under the name of each runtime in turn.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "mock_runtime.h"

#define IDLE(name) \
   void name() \
   { \
   }

IDLE(GOMP_parallel_start)
IDLE(GOMP_taskwait_depend)
IDLE(GOMP_target_update_ext)
IDLE(kmpc_fork_call)
IDLE(kmpc_omp_task)
IDLE(kmpc_omp_wait_deps)
IDLE(kmpc_dispatch_init_4)
IDLE(tbb_wait)
IDLE(tbb_inner)

void GOMP_loop_start(long start, long end, long step, long schedule)
{
   (void)(start + end + step + schedule);
}

void GOMP_task(void (*function)(void *), void *data)
{
   function(data);
}

/* A task whose first member is 0 is run, with its second as the context of its execution_data. */
void tbb_spawn(Word *task, Word context)
{
   enum { CONTEXT = 2, MEMBERS = 8, EXECUTE = 2 };
   task[CONTEXT] = context;
   if (!task[MEMBERS])
      ((Callback **)task[0])[EXECUTE](task, (Word[]){task[MEMBERS + 1], 0});
}

void tbb_pipeline(void *context, Word tokens, Callback ***node)
{
   (void)context, (void)tokens;
   (*node)[0](node);
}

void tbb_acquire(Word mutex, Word *scoped_lock)
{
   scoped_lock[scoped_lock[0]] = mutex;
}

void tbb_release(void *scoped_lock)
{
   (void)scoped_lock;
}

void tbb_known(void)
{
   tbb_inner();
}

void tbb_later(void)
{
}

Callback *ompt_callbacks[OMPT_EVENTS];

static int set_callback(int event, Callback *callback)
{
   enum { ALWAYS = 5 };
   ompt_callbacks[event] = callback;
   return ALWAYS;
}

static void *look_up(const char *name)
{
   (void)name;
   return set_callback;
}

typedef struct {
   int (*initialize)(void *(*)(const char *), int, void *);
} Tool;
Tool *ompt_start_tool(unsigned version, const char *runtime) __attribute__((weak));

void start_ompt(void)
{
   ompt_start_tool(0, "mock")->initialize(look_up, 0, 0);
}
