/* Flags that are awaited in loops. Without the source, only a loop's shape keeps an atomic flag in
 * an OpenMP region from being taken for a plain one.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <emmintrin.h>
#include <omp.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

static atomic_int flag;
static volatile int plain_flag, data;
static struct Job {
   _Atomic long ready;
} job, *volatile current_job = &job;

#define FLAG() atomic_load_explicit(&flag, memory_order_acquire)

static void set_flag(void)
{
   atomic_store_explicit(&flag, 1, memory_order_release);
}

/* Once with the flag set before the first look, and once after. */
static void wait_both_ways(void (*set)(void), void (*wait)(void))
{
   for (unsigned delay = 0; delay <= 20000; delay += 20000) {
      flag = plain_flag = 0;
      job.ready = 0;
#pragma omp parallel num_threads(2)
      if (omp_get_thread_num()) {
         usleep(delay);
         data++;
         set();
      } else {
         usleep(20000 - delay);
         wait();
         printf("%d\n", data);
      }
   }
}

static void by_pause(void)
{
   while (!FLAG())
      _mm_pause();
}

static void by_yield(void)
{
   while (!FLAG())
      sched_yield();
}

static void by_sleep(void)
{
   while (FLAG() != 1)
      usleep(100);
}

static void by_distance(void)
{
   unsigned limit = (unsigned)getpid(), position = limit;
   while (position - (unsigned)FLAG() >= limit)
      sched_yield();
}

void pause_clean(void)
{
   wait_both_ways(set_flag, by_pause);
}

void yield_clean(void)
{
   wait_both_ways(set_flag, by_yield);
}

void sleep_clean(void)
{
   wait_both_ways(set_flag, by_sleep);
}

void computed_test_clean(void)
{
   wait_both_ways(set_flag, by_distance);
}

static void set_wide_flag(void)
{
   atomic_store_explicit(&current_job->ready, 1, memory_order_release);
}

static void await_wide_flag(void)
{
   struct Job *mine = current_job;
   while (!atomic_load_explicit(&mine->ready, memory_order_acquire))
      sched_yield();
}

void wide_flag_behind_a_pointer_clean(void)
{
   wait_both_ways(set_wide_flag, await_wide_flag);
}

static void set_plain_flag(void)
{
   plain_flag = 1; // RACE
}

static void await_plain_flag(void)
{
   while (!plain_flag) // RACE
      sched_yield();
}

// races-in: wait_both_ways
void volatile_flag_race(void)
{
   wait_both_ways(set_plain_flag, await_plain_flag);
}

static void look_once(void)
{
   if (!plain_flag)
      usleep(100);
}

// races-in: wait_both_ways set_plain_flag look_once
// doubt: never
void single_look_race(void)
{
   wait_both_ways(set_plain_flag, look_once);
}
