/* depend(inout: omp_all_memory), which gcc 12 and clang 14 cannot compile: these are the calls that
 * later releases make. libgomp 12 does not honour it, but in a team of one it runs tasks in the
 * order of their creation when it comes to the barrier.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0 clang-O2
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

static volatile int x, y, z;

static void add_to_all(void)
{
   x++, y++, z++;
}

#ifdef __clang__
enum { TEAM = 3 };
typedef struct {
   uintptr_t address, length;
   unsigned char flags;
} Dependence;

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): libomp's names
int __kmpc_global_thread_num(void *);
void *__kmpc_omp_task_alloc(void *, int, int, size_t, size_t, int (*)(int, void *));
int __kmpc_omp_task_with_deps(void *, int, void *, int, Dependence *, int, Dependence *);
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static int run(int thread, void *task)
{
   (void)thread, (void)task;
   add_to_all();
   return 0;
}

static void task_on_all_memory(void)
{
   enum { TIED = 1, TASK_SIZE = 40, ALL_MEMORY = 0x80 };
   int thread = __kmpc_global_thread_num(NULL);
   void *task = __kmpc_omp_task_alloc(NULL, thread, TIED, TASK_SIZE, 0, run);
   __kmpc_omp_task_with_deps(NULL, thread, task, 1, &(Dependence){.flags = ALL_MEMORY}, 0, NULL);
}
#else
enum { TEAM = 1 };
void GOMP_task(void (*)(void *), void *, void (*)(void *, void *), long, long, bool, unsigned,
               void **, int, void *);

static void run(void *unused)
{
   (void)unused;
   add_to_all();
}

static void task_on_all_memory(void)
{
   enum { HAS_DEPENDENCES = 8 };
   void *one_writer_of_null[] = {(void *)1, (void *)1, NULL};
   GOMP_task(run, NULL, NULL, 0, 1, true, HAS_DEPENDENCES, one_writer_of_null, 0, NULL);
}
#endif

void between_tasks_on_any_item_clean(void)
{
#pragma omp parallel num_threads(TEAM)
#pragma omp single
   {
#pragma omp task depend(out : x)
      x = 1;
#pragma omp task depend(in : y)
      y = 1;
      task_on_all_memory();
#pragma omp task depend(in : z)
      z++;
   }
   printf("%d %d %d\n", x, y, z);
}

void after_another_clean(void)
{
#pragma omp parallel num_threads(TEAM)
#pragma omp single
   {
      task_on_all_memory();
      task_on_all_memory();
   }
   printf("%d\n", x);
}

// races-in: add_to_all
void task_without_dependences_race(void)
{
#pragma omp parallel num_threads(TEAM)
#pragma omp single
   {
#pragma omp task
      x = 1; // RACE
      task_on_all_memory();
   }
}

void later_tasks_stay_parallel_race(void)
{
#pragma omp parallel num_threads(TEAM)
#pragma omp single
   {
      task_on_all_memory();
#pragma omp task depend(out : x)
      z = 1; // RACE
#pragma omp task depend(out : y)
      z = 2; // RACE
   }
}
