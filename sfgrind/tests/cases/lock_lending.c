/* Sections that span a fork, and accesses just beside the sections that others use.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "two_sides.h"
#include <semaphore.h>

static volatile long counter;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;

static void increment(void)
{
   counter++; // RACE
}

static void increment_by_child_under_read_lock(void)
{
   pthread_rwlock_rdlock(&rwlock);
   pthread_join(start_thread(increment), NULL);
   pthread_rwlock_unlock(&rwlock);
}

void read_lock_held_across_create_race(void)
{
   on_threads(increment_by_child_under_read_lock, increment_by_child_under_read_lock);
}

static void increment_by_child_under_mutex(void)
{
   pthread_mutex_lock(&mutex);
   pthread_join(start_thread(increment), NULL);
   pthread_mutex_unlock(&mutex);
}

void mutex_held_across_create_and_join_clean(void)
{
   on_threads(increment_by_child_under_mutex, increment_by_child_under_mutex);
}

static void increment_locked(void)
{
   pthread_mutex_lock(&mutex);
   counter++; // RACE
   pthread_mutex_unlock(&mutex);
}

static void increment_locked_then_unlocked(void)
{
   increment_locked();
   counter++; // RACE
}

void unlocked_increment_beside_locked_ones_race(void)
{
   on_threads(increment_locked, increment_locked_then_unlocked);
}

static sem_t started;

static void set_locked(void)
{
   pthread_mutex_lock(&mutex);
   counter = 1; // RACE
   pthread_mutex_unlock(&mutex);
}

static void set_unlocked(void)
{
   counter = 2; // RACE
}

static void leave_section_before_joining(void)
{
   pthread_mutex_lock(&mutex);
   pthread_t child = start_thread(set_unlocked);
   linger();
   pthread_mutex_unlock(&mutex);
   pthread_join(child, NULL);
}

/* The child runs while the section is open, but nothing makes it. */
void child_outlives_the_section_race(void)
{
   on_threads(set_locked, leave_section_before_joining);
}

static void set_then_post(void)
{
   counter = 2;
   sem_post(&started);
}

static void await_start_in_section(void)
{
   pthread_mutex_lock(&mutex);
   pthread_t child = start_thread(set_then_post);
   sem_wait(&started);
   pthread_mutex_unlock(&mutex);
   pthread_join(child, NULL);
}

void section_awaits_its_childs_start_clean(void)
{
   sem_init(&started, 0, 0);
   on_threads(set_locked, await_start_in_section);
   on_threads(await_start_in_section, set_locked);
}

enum { BORROWERS = 400 };
static volatile long cells[BORROWERS], last_cell;
static int next_cell;

static void fill_cells_locked(void)
{
   pthread_mutex_lock(&mutex);
   for (int i = 0; i < BORROWERS; i++)
      cells[i] = 1;
   last_cell = 1; // RACE
   pthread_mutex_unlock(&mutex);
}

static void set_next_cell(void)
{
   cells[next_cell] = 2;
}

static void set_last_cell(void)
{
   last_cell = 2; // RACE
}

static void join_all_borrowers_but_the_last(void)
{
   pthread_mutex_lock(&mutex);
   for (; next_cell < BORROWERS; next_cell++)
      pthread_join(start_thread(set_next_cell), NULL);
   pthread_t stray = start_thread(set_last_cell);
   linger();
   pthread_mutex_unlock(&mutex);
   pthread_join(stray, NULL);
}

void last_of_many_borrowers_outlives_its_section_race(void)
{
   on_threads(fill_cells_locked, join_all_borrowers_but_the_last);
}
