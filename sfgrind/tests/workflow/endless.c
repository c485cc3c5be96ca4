/* Has a race, and then makes futures for some seconds, or for ever.
   SPDX-License-Identifier: GPL-2.0-or-later */
#include "sfgrind.h"
#include <stdlib.h>
#include <time.h>

static void store(void *variable)
{
   *(int *)variable = 1;
}

int main(int argc, char **argv)
{
   static int shared;
   time_t end = time(NULL) + (argc > 1 ? strtol(argv[1], NULL, 10) : 1000);
   SFGRIND_SPAWN_CALL(store, &shared);
   shared = 2;
   SFGRIND_SYNC();
   while (time(NULL) < end)
      SFGRIND_GET(SFGRIND_CREATE_CALL(store, &shared));
   return 0;
}
