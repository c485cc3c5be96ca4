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

static void *idle(void *unused)
{
   return unused;
}

int main(void)
{
   pthread_t one, other;
   total = 0; // CLEAR
   pthread_create(&other, NULL, idle, NULL);
   total = 1;                             // SET
   pthread_create(&one, NULL, add, NULL); // CREATE
   add(NULL);
   pthread_join(one, NULL);   // JOIN
   printf("%ld\n", total);    // PRINT
   pthread_join(other, NULL); // LAST
   return total != 3;         // TEST
}
