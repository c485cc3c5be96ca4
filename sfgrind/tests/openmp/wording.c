/* One race of each kind that a report explains. Taking turns fixes which thread makes which access,
 * and which comes first, but orders nothing: the tool is told to skip the variable.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "sfgrind.h"

#include <omp.h>
#include <sched.h>

int value, copy;
static volatile int turn;

static void await_turn(int wanted)
{
   while (turn < wanted)
      sched_yield();
}

static void task_without_taskwait(void)
{
#pragma omp parallel num_threads(2)
#pragma omp master
   {
#pragma omp task
      {
         value = 1;
         turn = 1;
      }
      await_turn(1);
      copy = value;
   }
}

static void grandchild_escapes_taskwait(void)
{
#pragma omp parallel num_threads(2)
#pragma omp master
   {
#pragma omp task
      {
#pragma omp task
         {
            value = 2;
            turn = 2;
         }
      }
#pragma omp taskwait
      await_turn(2);
      copy = value;
   }
}

static void writer_depends_as_a_reader(void)
{
#pragma omp parallel num_threads(2)
#pragma omp master
   {
#pragma omp task depend(in : value)
      {
         value = 3;
         turn = 3;
      }
      await_turn(3);
#pragma omp task depend(in : value)
      copy = value;
   }
}

static void read_after_nowait(void)
{
#pragma omp parallel num_threads(2)
   {
#pragma omp for schedule(static) nowait
      for (int i = 0; i < 2; i++)
         if (i == 0) {
            value = 4;
            turn = 4;
         }
      await_turn(4);
      if (omp_get_thread_num() == 1)
         copy = value;
   }
}

static void chunks_share_a_variable(void)
{
#pragma omp parallel num_threads(2)
   {
      await_turn(4 + omp_get_thread_num());
#pragma omp for schedule(dynamic, 10)
      for (int i = 0; i < 20; i++)
         if (i == 0) {
            value = 5;
            turn = 5;
            await_turn(6);
         } else if (i == 10) {
            copy = value;
            turn = 6;
         }
   }
}

static void sections_share_a_variable(void)
{
#pragma omp parallel num_threads(2)
   {
      await_turn(6 + omp_get_thread_num());
#pragma omp sections
      {
#pragma omp section
         {
            value = 6;
            turn = 7;
            await_turn(8);
         }
#pragma omp section
         {
            copy = value;
            turn = 8;
         }
      }
   }
}

int main(void)
{
   SFGRIND_BENIGN(&turn, sizeof turn);
   task_without_taskwait();
   grandchild_escapes_taskwait();
   writer_depends_as_a_reader();
   read_after_nowait();
   chunks_share_a_variable();
   sections_share_a_variable();
   return 0;
}
