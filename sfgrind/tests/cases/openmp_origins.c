/* Work that meets other work on one thread, with too little of it for other threads to give
 * evidence. Only the code shows whether the address is the thread's own.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <omp.h>
#include <stdio.h>
#include <unistd.h>

enum { TEAM = 4 };

static volatile long slot[TEAM], element[TEAM], result;
static _Thread_local volatile long own_count;
static _Thread_local int own_number;

/* Each thread takes the two instructions to an element of its own, which looks like a slot. The
 * inner team of one keeps parent and child on one thread. */
void parent_and_child_meet_at_their_element_possible(void)
{
#pragma omp parallel for schedule(static, 1) num_threads(TEAM)
   for (int i = 0; i < TEAM; i++) {
#pragma omp parallel num_threads(1)
      {
         own_count++;
#pragma omp task firstprivate(i)
         element[i] = omp_get_thread_num();
         slot[i] = element[i];
#pragma omp taskwait
      }
   }
}

void number_asked_once_picks_a_slot_clean(void)
{
#pragma omp parallel num_threads(TEAM)
   {
      int me = omp_get_thread_num();
      if (me == 1)
         own_count++;
#pragma omp barrier
      slot[me] = 1;
#pragma omp single
      slot[me]++;
   }
}

void number_kept_in_tls_picks_a_slot_clean(void)
{
#pragma omp parallel num_threads(TEAM)
   {
      own_number = omp_get_thread_num();
#pragma omp barrier
#pragma omp single
      {
#pragma omp task if (0)
         {
#pragma omp task
            slot[own_number]++;
         }
         slot[own_number]++;
      }
   }
}

/* The last thread is offered the single first. */
void single_nowait_then_its_thread_reads_possible(void)
{
#pragma omp parallel num_threads(TEAM)
   {
      int me = omp_get_thread_num();
#pragma omp single nowait
      result = 1;
      if (me == TEAM - 1)
         printf("%ld\n", result);
   }
}

void single_tells_its_own_thread_possible(void)
{
#pragma omp parallel num_threads(TEAM)
   {
      volatile int was_chosen = 0;
#pragma omp single nowait
      {
         result = 1;
         was_chosen = 1;
      }
      /* Or the compiler would move the next line into the block. */
      fflush(stdout);
      if (was_chosen)
         printf("%ld\n", result);
   }
}

void thread_revisits_its_own_iterations_clean(void)
{
   static volatile long many[400];
#pragma omp parallel num_threads(TEAM)
   {
      int mine[400], count = 0;
#pragma omp for schedule(dynamic) nowait
      for (int i = 0; i < 400; i++) {
         many[i] = i;
         mine[count++] = i;
         if (i % 100 == 0)
            usleep(30000); /* for other threads to take some */
      }
      for (int k = 0; k < count; k++)
         many[mine[k]]++;
   }
   printf("%ld\n", many[399]);
}

/* Which thread's child the taskwait joins depends on who takes the one iteration. */
void taskwait_in_a_chunk_joins_by_luck_possible(void)
{
   static int is_taken;
#pragma omp parallel num_threads(2)
   {
      int me = omp_get_thread_num();
      /* Leaves the iteration to the first thread. */
      while (me == 1 && !__atomic_load_n(&is_taken, __ATOMIC_RELAXED))
         usleep(1000);
      if (me == 0) {
#pragma omp task
         result = 1;
      }
#pragma omp for schedule(dynamic) nowait
      for (int i = 0; i < 1; i++) {
#pragma omp taskwait
         __atomic_store_n(&is_taken, 1, __ATOMIC_RELAXED);
      }
      if (me == 0)
         result = 2;
   }
}
