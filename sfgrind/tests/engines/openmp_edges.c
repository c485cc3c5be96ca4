/* Edges that leave the middle of an OpenMP task, which eospg adds to its paper's.
 * SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0
static int shared, ready;

void ordered_regions_clean(void)
{
#pragma omp parallel for ordered schedule(static, 1) num_threads(4)
   for (int i = 0; i < 16; i++) {
#pragma omp ordered
      shared += i;
   }
}

static void raise_flag(void)
{
#pragma omp critical
   ready = 1;
}

static void await_flag(void)
{
   for (int seen = 0; !seen;) {
#pragma omp critical
      seen = ready;
   }
}

void flag_passes_on_the_past_of_an_ancestor_clean(void)
{
#pragma omp parallel for schedule(static, 1) num_threads(2)
   for (int i = 0; i < 2; i++)
      if (i) {
         await_flag();
         shared = 2;
      } else {
         shared = 1;
#pragma omp task if (0)
         raise_flag();
      }
}

void write_after_the_flag_race(void)
{
#pragma omp parallel for schedule(static, 1) num_threads(2)
   for (int i = 0; i < 2; i++)
      if (i) {
         await_flag();
         shared = 2; // RACE
      } else {
         raise_flag();
         shared = 1; // RACE
      }
}
