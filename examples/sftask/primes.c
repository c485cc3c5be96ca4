/* Counts primes with a parallel loop and a reducer. With "racy", it uses a plain counter.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <sftask.h>
#include <stdio.h>
#include <string.h>

static long plain_count;

static int is_prime(size_t number)
{
   for (size_t divisor = 2; divisor * divisor <= number; divisor++)
      if (number % divisor == 0)
         return 0;
   return 1;
}

static void count_in_reducer(size_t number, void *count)
{
   if (is_prime(number))
      sftask_reducer_push(count, 1);
}

static void count_in_variable(size_t number, void *unused)
{
   (void)unused;
   if (is_prime(number))
      plain_count++;
}

int main(int argc, char **argv)
{
   int racy = argc > 1 && strcmp(argv[1], "racy") == 0;
   SftaskReducer *count = sftask_reducer_new(SFTASK_SUM);
   sftask_start(0);
   sftask_for(2, 10000, 100, racy ? count_in_variable : count_in_reducer, count);
   sftask_stop();
   printf("%ld primes\n", racy ? plain_count : (long)sftask_reducer_get(count));
   sftask_reducer_free(count);
   return 0;
}
