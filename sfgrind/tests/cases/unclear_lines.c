/* Atomics in spellings that the tool does not understand, and lines that it does.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
// forms: source
// flags: -DPUT=__atomic_store_n -DGET=__atomic_load_n
#include <math.h>
#include <stdio.h>
#include <sys/param.h>

#define PRAGMA(text) _Pragma(#text)
#define ATOMIC(operation) __atomic_##operation##_n
#define APPLY(function, ...) function(__VA_ARGS__)
#define LARGER(a, b) ((a) > (b) ? (a) : (b))
#define SHOW(format, ...) printf(format, ##__VA_ARGS__)

static volatile int x;
static volatile double real;

// clang-format off
void stringified_pragma_possible(void)
{
#pragma omp parallel num_threads(2)
   {
      PRAGMA(omp atomic write)
      x = 1;
   }
}

void pasted_builtin_possible(void)
{
#pragma omp parallel num_threads(2)
   ATOMIC(store)(&x, 1, __ATOMIC_RELAXED);
}

void builtin_as_an_argument_possible(void)
{
#pragma omp parallel num_threads(2)
   APPLY(__atomic_store_n, &x, 1, __ATOMIC_RELAXED);
}

void call_from_the_command_line_possible(void)
{
#pragma omp parallel num_threads(2)
   {
      for (int i = 0; i < GET(&x, __ATOMIC_RELAXED); i++)
         putchar('\n');
      PUT(&x, 1, __ATOMIC_RELAXED);
   }
}

void directive_that_may_be_left_out_possible(void)
{
#pragma omp parallel num_threads(2)
   {
#ifdef FIXED
#pragma omp atomic write
#endif
      x = 1;
   }
}

void assembly_possible(void)
{
#pragma omp parallel num_threads(2)
   __asm__ volatile("movl $1, %0"
                    : "=m"(x));
}

void statement_after_an_unclear_one_race(void)
{
#pragma omp parallel num_threads(2)
   {
      int own;
      PUT(&own, 1, __ATOMIC_RELAXED);
      x = 2; // RACE
   }
}

void loop_after_an_unclear_directive_race(void)
{
   PRAGMA(omp parallel for num_threads(2))
   for (int i = 0; i < 2; i++)
      x = i; // RACE
}

void library_call_race(void)
{
#pragma omp parallel num_threads(2)
   real = sqrt(fabs(x + 2.0)) + isnan(x + 1.0); // RACE
}

void known_macros_race(void)
{
#pragma omp parallel num_threads(2)
   x = LARGER(1, (int)real) + MIN(2, 3); // RACE
}

void printed_while_counted_race(void)
{
#pragma omp parallel num_threads(2)
   {
      __atomic_fetch_add(&x, 1, __ATOMIC_RELAXED); // RACE
      SHOW("%d\n", x); // RACE
   }
}
// clang-format on
