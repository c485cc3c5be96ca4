/* Atomic stores as people spell them, and text that only looks like one.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
// forms: source
#include "spellings.h"
#include <inttypes.h>
#include <stdio.h>

static volatile int x;
static atomic_int y;

// clang-format off
void directives_clean(void)
{
#pragma omp parallel num_threads(2)
   {
#  pragma  omp  atomic  /* of a flag */ write
      x = 1;
      _Pragma("omp atomic write")
      x = 2;
#pragma omp atomic \
   write
      /* The statement need not be on the next line, */
      // nor on one.
      x =
         3;
      ATOMICALLY
      x = 4;
#pragma omp atomic seq_cst, write
      x = 5;
   }
}

void macros_and_calls_clean(void)
{
#pragma omp parallel num_threads(2)
   {
      PUBLISH(y);
      __atomic_store_n(&x,
                       1,
                       __ATOMIC_RELAXED);
   }
}

#define RENAMED RENAMED_LATER
#define RENAMED_LATER __atomic_store_n

void renamed_builtin_clean(void)
{
   printf("%"PRIuPTR"\n", (uintptr_t)1);
#pragma omp parallel num_threads(2)
   {
      RENAMED(&x, 1, __ATOMIC_RELAXED);
#ifdef _OPENMP
#pragma omp atomic write
#endif
      x = 2;
   }
}

void commented_directives_race(void)
{
#pragma omp parallel num_threads(2)
   {
      /* #pragma omp atomic write */
      // #pragma omp atomic write
      /*
#pragma omp atomic write
      */
#if 0
#pragma omp atomic write
#endif
      x = 1; // RACE
   }
}

void names_in_strings_race(void)
{
#pragma omp parallel num_threads(2)
   x = '"' + (int)sizeof "atomic_store(&x, 1)"; // RACE
}

void statement_after_an_atomic_one_race(void)
{
#pragma omp parallel num_threads(2)
   {
      PUBLISH(y);
      x = 1; // RACE
   }
}

void store_of_an_atomic_read_race(void)
{
   static int source;
#pragma omp parallel num_threads(2)
#pragma omp atomic read
   x = source; // RACE
}
// clang-format on
