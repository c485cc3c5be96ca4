/* Has a race, but no dynamic linker by which the tool could intercept its threads.
   SPDX-License-Identifier: GPL-2.0-or-later */
// flags: -static
#include <pthread.h>

static void *store(void *variable)
{
   *(int *)variable = 1;
   return NULL;
}

int main(void)
{
   static int shared;
   pthread_t thread;
   pthread_create(&thread, NULL, store, &shared);
   shared = 2;
   return pthread_join(thread, NULL);
}
