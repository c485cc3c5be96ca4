/* Four equal tasks, so that the parallelism is all but four.
   SPDX-License-Identifier: GPL-2.0-or-later */
#include "sfgrind.h"

static void count(void *counter)
{
   for (int i = 0; i < 1000000; i++)
      ++*(volatile int *)counter;
}

int main(void)
{
   static int counter[4];
   for (int i = 0; i < 4; i++)
      SFGRIND_SPAWN_CALL(count, &counter[i]);
   SFGRIND_SYNC();
   return 0;
}
