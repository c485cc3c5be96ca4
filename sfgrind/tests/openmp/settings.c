/* Correct if the runtime schedule is static with chunks of one.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
int sums[2];

int main(void)
{
#pragma omp parallel for schedule(runtime) num_threads(2)
   for (int i = 0; i < 16; i++)
      sums[i % 2] = i;
   long ones = 0, twos = 0;
#pragma omp parallel reduction(+ : ones, twos) num_threads(8)
   ones++, twos += 2;
   return ones != 8 || twos != 16;
}
