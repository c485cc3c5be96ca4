/* Runs two functions in parallel, with a known schedule that orders nothing.
   SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_TESTS_TWO_SIDES_H
#define SFGRIND_TESTS_TWO_SIDES_H

#include "sfgrind.h"
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

typedef void Side(void);

/* Aborts, because --error-exitcode would hide an exit status. */
#define REQUIRE(condition) \
   ((condition) ? (void)0 : (fprintf(stderr, "failed: %s\n", #condition), abort()))

/* Long enough for any other thread to get as far as it can. */
static inline void linger(void)
{
   usleep(30000);
}

static inline void call_side(void *side)
{
   ((Side *)side)();
}

static inline void *start_side(void *side)
{
   call_side(side);
   return NULL;
}

static inline pthread_t start_thread(Side *side)
{
   pthread_t thread;
   REQUIRE(!pthread_create(&thread, NULL, start_side, (void *)side));
   return thread;
}

/* `first` gets a head start. */
static inline void on_threads(Side *first, Side *second)
{
   pthread_t one = start_thread(first);
   linger();
   pthread_t other = start_thread(second);
   pthread_join(one, NULL);
   pthread_join(other, NULL);
}

static inline void in_tasks(Side *first, Side *second)
{
   SFGRIND_SPAWN_CALL(call_side, (void *)first);
   SFGRIND_SPAWN_CALL(call_side, (void *)second);
   SFGRIND_SYNC();
}

#endif
