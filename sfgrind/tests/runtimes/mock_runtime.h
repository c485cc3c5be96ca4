/* What mock_runtime.c defines. Arguments that it ignores are left undeclared.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_TESTS_MOCK_RUNTIME_H
#define SFGRIND_TESTS_MOCK_RUNTIME_H

typedef unsigned long Word;
typedef void Callback();

#define TBB(name) __asm__("_ZN3tbb6detail2r1" name)

void GOMP_taskwait_depend();
void GOMP_target_update_ext();
void GOMP_loop_start();
void GOMP_task();

void kmpc_fork_call() __asm__("__kmpc_fork_call");
void kmpc_omp_task() __asm__("__kmpc_omp_task");
void kmpc_omp_wait_deps() __asm__("__kmpc_omp_wait_deps");
void kmpc_dispatch_init_4() __asm__("__kmpc_dispatch_init_4");
enum { OMPT_TASK_SCHEDULE = 6, OMPT_SYNC_REGION = 23, OMPT_EVENTS };
extern Callback *ompt_callbacks[OMPT_EVENTS];
void start_ompt(void);

void tbb_spawn(Word *task, Word context) TBB("5spawnERNS0_2d14taskERNS2_18task_group_contextE");
void tbb_wait() TBB("4waitERNS0_2d112wait_contextERNS2_18task_group_contextE");
void tbb_pipeline(void *context, Word tokens, Callback ***node)
   TBB("17parallel_pipelineERNS0_2d118task_group_contextEmRKNS2_11filter_nodeE");
/* Keeps the mutex in the word that the lock's first one names. */
void tbb_acquire(Word mutex, Word *scoped_lock)
   TBB("7acquireERNS0_2d19rtm_mutexERNS3_11scoped_lockEb");
void tbb_release(void *scoped_lock) TBB("7releaseERNS0_2d19rtm_mutex11scoped_lockE");
void tbb_known(void) TBB("15cache_line_sizeEv");
void tbb_later(void) TBB("15cache_line_sizeEi");
__attribute__((visibility("hidden"))) void tbb_inner() TBB("5innerEv");

#endif
