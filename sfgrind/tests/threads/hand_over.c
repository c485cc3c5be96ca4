/* Hands data over by a flag under a lock, and guards a counter with two different locks.
   SPDX-License-Identifier: GPL-2.0-or-later */
#include <pthread.h>
#include <unistd.h>

static pthread_mutex_t flag_lock = PTHREAD_MUTEX_INITIALIZER, own_lock = PTHREAD_MUTEX_INITIALIZER;
static int data, ready, counter;

static void *produce(void *unused)
{
   data = 1;
   pthread_mutex_lock(&flag_lock);
   ready = 1;
   pthread_mutex_unlock(&flag_lock);
   pthread_mutex_lock(&own_lock);
   counter = 1;
   pthread_mutex_unlock(&own_lock);
   return unused;
}

int main(void)
{
   pthread_t producer;
   pthread_create(&producer, NULL, produce, NULL);
   for (int seen = 0; !seen;) {
      usleep(200000);
      pthread_mutex_lock(&flag_lock);
      seen = ready;
      counter = 2;
      pthread_mutex_unlock(&flag_lock);
   }
   int received = data;
   pthread_join(producer, NULL);
   return !received;
}
