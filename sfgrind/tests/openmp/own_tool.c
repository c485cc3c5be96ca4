/* A program that is libomp's OMPT tool itself.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
// flags: -rdynamic
#include <pthread.h>

int x;

void *ompt_start_tool(unsigned version, const char *runtime)
{
   (void)version, (void)runtime;
   return NULL;
}

static void *idle(void *unused)
{
   return unused;
}

int main(void)
{
   /* So that the run has some parallelism that is seen. */
   pthread_t thread;
   pthread_create(&thread, NULL, idle, NULL);
   pthread_join(thread, NULL);
#pragma omp parallel num_threads(2)
   x++;
   return 0;
}
