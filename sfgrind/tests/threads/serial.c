/* A serial program, of which the command line asks what may run in parallel.
   SPDX-License-Identifier: GPL-2.0-or-later */
#include <stdio.h>

static int squares[4], total;

__attribute__((noinline)) static void square(int i)
{
   squares[i] = i * i;
}

__attribute__((noinline)) static void add_to_total(int i)
{
   total += squares[i];
}

__attribute__((noinline)) static int fibonacci(int n)
{
   return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

static void square_all(void)
{
   for (int i = 0; i < 4; i++)
      square(i);
}

__attribute__((noinline)) static void print_total(void)
{
   printf("%d\n", total);
}

int main(void)
{
   square_all();
   for (int i = 0; i < 4; i++)
      add_to_total(i);
   print_total();
   printf("%d\n", fibonacci(10));
   return 0;
}
