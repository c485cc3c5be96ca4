/* Races on both sides of an entry point that has no model.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
void GOACC_wait(int, int, ...);

int before;
long after;

static void race_on_before(void)
{
#pragma omp parallel num_threads(2)
   before = 1;
}

int main(void)
{
   race_on_before();
   GOACC_wait(-2, 0);
   race_on_before(); /* It has been reported, and is not doubted now. */
#pragma omp parallel num_threads(2)
   after = 1;
   return 0;
}
