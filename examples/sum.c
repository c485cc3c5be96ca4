/* Adds up an array in two halves. With --racy, the result is read before the sync.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <sfgrind.h>
#include <stdio.h>
#include <string.h>

enum { HALF = 500 };
static int numbers[2 * HALF];
static long first_half;

static long add(const int *from)
{
   long sum = 0;
   for (int i = 0; i < HALF; i++)
      sum += from[i];
   return sum;
}

static void add_first_half(void *from)
{
   first_half = add(from);
}

int main(int argc, char **argv)
{
   int racy = argc > 1 && strcmp(argv[1], "--racy") == 0;
   for (int i = 0; i < 2 * HALF; i++)
      numbers[i] = i + 1;

   SFGRIND_SPAWN_CALL(add_first_half, numbers);
   long second_half = add(numbers + HALF);
   if (!racy)
      SFGRIND_SYNC();
   printf("%ld\n", first_half + second_half);
   return 0;
}
