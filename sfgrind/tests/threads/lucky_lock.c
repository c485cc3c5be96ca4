/* The race on `result` is real, though in this schedule an unrelated lock lies between the two.
   SPDX-License-Identifier: GPL-2.0-or-later */
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

static pthread_mutex_t status_lock = PTHREAD_MUTEX_INITIALIZER;
static const char *status;
static int result;

static void set_status(const char *text)
{
   pthread_mutex_lock(&status_lock);
   status = text;
   pthread_mutex_unlock(&status_lock);
}

static void *compute(void *unused)
{
   result = 42;
   set_status("computed");
   return unused;
}

int main(void)
{
   pthread_t worker;
   pthread_create(&worker, NULL, compute, NULL);
   usleep(200000);
   set_status("printing");
   printf("%d\n", result);
   pthread_join(worker, NULL);
   return !status;
}
