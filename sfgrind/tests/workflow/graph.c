/* A small task graph with every kind of edge and one race. With an argument, many tasks come first
   and the race lies that deep.
   SPDX-License-Identifier: GPL-2.0-or-later */
#include "sfgrind.h"
#include <stdlib.h>

static int shared, handed_over, depth;

static void hand_over(void *unused)
{
   (void)unused;
   handed_over = 1;
   SFGRIND_SIGNAL(&handed_over);
}

static void descend(void *unused)
{
   if (depth-- > 0)
      SFGRIND_SPAWN_CALL(descend, unused);
   else
      shared = 1;
}

static void fill(void *cell)
{
   *(int *)cell = 1;
}

int main(int argc, char **argv)
{
   static int cell[50000];
   depth = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 0;
   for (int i = 0; depth && i < 50000; i++)
      SFGRIND_SPAWN_CALL(fill, &cell[i]);
   SfTask future = SFGRIND_CREATE_CALL(hand_over, NULL);
   SFGRIND_SPAWN_CALL(descend, NULL);
   SFGRIND_WAIT(&handed_over);
   shared = handed_over;
   SFGRIND_SYNC();
   SFGRIND_GET(future);
   return 0;
}
