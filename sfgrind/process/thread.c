/* The table of threads.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "process/thread.h"

ToolThread *running_thread;
ThreadAwareness *running_awareness;
bool checking_enabled, preload_has_started;

static ToolThread **threads; /* by ThreadId */
static uint32_t threads_made;
static SizeT tls_static_size, tls_control_block_size;

ToolThread *thread_add(ThreadId tid)
{
   if (!threads)
      threads = port_alloc(MEMORY_TOOL, VG_N_THREADS * sizeof(ToolThread *));
   ToolThread *thread = port_alloc(MEMORY_TOOL, sizeof *thread);
   thread->model.id = ++threads_made;
   thread->tid = tid;
   thread->floor = UINTPTR_MAX;
   return threads[tid] = thread;
}

void thread_remove(ThreadId tid)
{
   port_free(MEMORY_TOOL, threads[tid], sizeof(ToolThread));
   threads[tid] = NULL;
}

ToolThread *thread_at(ThreadId tid)
{
   return threads[tid];
}

void thread_note_task(void)
{
   static ThreadAwareness nobody;
   running_awareness = model.task ? &model.task->awareness : &nobody;
}

void thread_locate_tls(void)
{
   Addr base;
   VG_(get_shadow_regs_area)(running_thread->tid, (UChar *)&base, 0, GUEST_OFFSET(FS_CONST),
                             sizeof base);
   Addr end = base + tls_control_block_size;
   running_thread->model.tls =
      end > tls_static_size && base ? (Range){end - tls_static_size, end} : (Range){0};
}

bool threads_exist(void)
{
   return threads_made > 1;
}

const Task *thread_top_task(ThreadId tid)
{
   return tid < VG_N_THREADS && threads[tid] ? threads[tid]->model.top : model.task;
}

void threads_set_tls_layout(SizeT static_size, SizeT control_block_size)
{
   tls_static_size = static_size;
   tls_control_block_size = control_block_size;
   thread_locate_tls();
}

void thread_clear_single_threaded_flag(Addr single_threaded_flag)
{
   if (VG_(am_is_valid_for_client)(single_threaded_flag, 1, VKI_PROT_WRITE))
      *(HChar *)single_threaded_flag = 0;
}
