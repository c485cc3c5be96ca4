/* A test for the recipes of docs/ci.md. Built with -DRACY it lacks its reduction clause, and still
 * passes: only the tool can tell.
 * SPDX-License-Identifier: GPL-2.0-or-later */
int main(void)
{
   long total = 0;
#ifdef RACY
#pragma omp parallel for num_threads(2)
#else
#pragma omp parallel for num_threads(2) reduction(+ : total)
#endif
   for (int i = 1; i <= 100; i++)
      total += i;
   return total > 0 ? 0 : 1;
}
