/* A static loop beside tasks, which a team of one does not share out.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0 clang-O2
static volatile int shared, cells[8];

void static_loop_beside_a_task_unchecked(void)
{
#pragma omp parallel num_threads(4)
   {
#pragma omp for
      for (int i = 0; i < 8; i++)
         shared = i;
#pragma omp single
#pragma omp task
      cells[0] = 1;
   }
}
