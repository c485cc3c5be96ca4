/* Valgrind's threads, as the model's.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PROCESS_THREAD_H
#define SFGRIND_PROCESS_THREAD_H

#include "model/task.h"
#include "process/caller.h"
#include "process/code.h"
#include "process/stack.h"

typedef struct {
   Thread model;
   ThreadId tid;
   Task *own_task; /* NULL for a runtime's worker */
   bool started;

   StackKind stack_kind;
   Range stack;      /* the one that it is on */
   Addr floor;       /* saved stack_floor */
   XArray *returns;  /* see stack_on_return */
   XArray *children; /* see dangling.c */
   uint32_t in_handlers, in_ordered_jobs;
   Addr interrupted_sp;  /* by the outermost handler */
   uint32_t ignoring[2]; /* its reads and its writes, by Helgrind's or DRD's annotations */
   NotedCalls calls;     /* while another thread runs */

   bool creating_for_runtime, creating_for_libc;
   bool serves_libc; /* libc made it for work of its own */
   Addr new_thread_name;
   Task *joining;
   Range unacquired;      /* the counter of its last atomic operation, if that did not acquire */
   Int kernel_id;         /* 0 until it is needed */
   ExeContext *workshare; /* the construct that it met last */
   uint32_t chunks_taken;

   ThreadId creator; /* these are for steering.c */
   uint32_t threads_made, hand_overs, wakes;
   bool is_in_kernel, is_in_clone; /* the latter lasts until its next system call */
   bool is_unlocking;              /* the last that an OpenMP thread told of was an unlock */
} ToolThread;

extern ToolThread *running_thread;
/* Points to the running task's, for the instrumented code. */
extern ThreadAwareness *running_awareness;
/* False until the preload is in place, and once checking has had to stop. */
extern bool checking_enabled;
extern bool preload_has_started;

ToolThread *thread_add(ThreadId tid);
void thread_remove(ThreadId tid);
/* NULL if there is none. */
ToolThread *thread_at(ThreadId tid);
/* Finds the running thread's static thread-local storage. */
void thread_locate_tls(void);
/* To be called after the running task may have changed. */
void thread_note_task(void);

static inline bool thread_is_checked(void)
{
   return model_is_parallel() && !model.task->run->ignoring && !running_thread->in_handlers
          && checking_enabled;
}

static inline bool thread_ignores(bool is_write)
{
   return running_thread->ignoring[is_write];
}

/* Whether a second thread has ever been made. */
bool threads_exist(void);
const Task *thread_top_task(ThreadId tid);

void threads_set_tls_layout(SizeT static_size, SizeT control_block_size);
/* libc and the C++ library use no atomics while this flag of theirs says that there is one thread.
 */
void thread_clear_single_threaded_flag(Addr single_threaded_flag);
static inline Range thread_tls(void)
{
   return model.thread->tls;
}

static inline Int thread_kernel_id(void)
{
   if (!running_thread->kernel_id)
      running_thread->kernel_id = VG_(gettid)();
   return running_thread->kernel_id;
}

#endif
