/* Flags that only the shape of the waiting loop gives away, and loops that merely look alike.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <emmintrin.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <unistd.h>

static volatile int flag, data;

static void *publish(void *delay)
{
   usleep((useconds_t)(size_t)delay);
   data++;
   flag = 1;
   return NULL;
}

/* Once with the flag set before the first look, and once after. */
static void wait_both_ways(void (*wait)(void))
{
   for (size_t delay = 0; delay <= 20000; delay += 20000) {
      pthread_t thread;
      flag = 0;
      pthread_create(&thread, NULL, publish, (void *)delay);
      usleep(20000 - delay);
      wait();
      printf("%d\n", data);
      pthread_join(thread, NULL);
   }
}

static void by_pause(void)
{
   while (!flag)
      _mm_pause();
}

static void by_yield(void)
{
   while (!flag)
      sched_yield();
}

static void by_sleep(void)
{
   while (flag != 1)
      usleep(100);
}

void pause_clean(void)
{
   wait_both_ways(by_pause);
}

void yield_clean(void)
{
   wait_both_ways(by_yield);
}

void sleep_clean(void)
{
   wait_both_ways(by_sleep);
}

static void look_once(void)
{
   if (!flag) // RACE
      usleep(100);
}

void single_look_race(void)
{
   wait_both_ways(look_once);
}

static void work_meanwhile(void)
{
   static volatile int rounds;
   while (!flag) // RACE
      rounds++;
}

void working_loop_race(void)
{
   wait_both_ways(work_meanwhile);
}

static void by_distance(void)
{
   unsigned limit = (unsigned)getpid(), position = limit;
   while (position - (unsigned)flag >= limit)
      sched_yield();
}

void computed_test_clean(void)
{
   wait_both_ways(by_distance);
}
