/* One variable whose conflicts have different excuses.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>

long total, contested;
atomic_int flag;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static void *add(void *unused)
{
   pthread_mutex_lock(&mutex);
   total++; // ADD
   pthread_mutex_unlock(&mutex);
   contested++; // CONTEST
   flag = 1;    // RAISE
   return unused;
}

int main(void)
{
   pthread_t one, other;
   total = 1;                             // SET
   pthread_create(&one, NULL, add, NULL); // CREATE
   add(NULL);
   pthread_join(one, NULL);
   pthread_create(&other, NULL, add, NULL);
   pthread_join(other, NULL); // JOIN
   printf("%ld\n", total);    // PRINT
   return 0;
}
