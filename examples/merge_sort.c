/* Merge sort whose left half is a future. With --racy, the merge does not wait for it.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <sfgrind.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { N = 100000, BASE_CASE = 1024, STRIDE = 7919 };
static int keys[N], spare[N];
static bool racy;

typedef struct {
   int begin, end;
} Range;

static void merge(int begin, int middle, int end)
{
   int left = begin, right = middle;
   for (int out = begin; out < end; out++) {
      bool from_left = right == end || (left < middle && keys[left] <= keys[right]);
      spare[out] = from_left ? keys[left++] : keys[right++];
   }
   memcpy(&keys[begin], &spare[begin], (end - begin) * sizeof *keys);
}

static void sort(void *arg)
{
   const Range *range = arg;
   int size = range->end - range->begin, middle = range->begin + size / 2;
   if (size < 2)
      return;
   Range left = {range->begin, middle}, right = {middle, range->end};
   if (size <= BASE_CASE) {
      sort(&left);
      sort(&right);
   } else {
      SfTask future = SFGRIND_CREATE_CALL(sort, &left);
      sort(&right);
      if (!racy)
         SFGRIND_GET(future);
   }
   merge(range->begin, middle, range->end);
}

int main(int argc, char **argv)
{
   racy = argc > 1 && strcmp(argv[1], "--racy") == 0;
   /* STRIDE is prime to N, so the keys are a permutation of 0 to N - 1. */
   for (int i = 0; i < N; i++)
      keys[i] = i * STRIDE % N;
   sort(&(Range){0, N});

   int in_place = 0;
   for (int i = 0; i < N; i++)
      in_place += keys[i] == i;
   printf("%d of %d keys in place\n", in_place, N);
   return 0;
}
