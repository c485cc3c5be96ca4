/* Helgrind's annotations.
   SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier)
#include "hand_over.h"
#include <valgrind/helgrind.h>

static int object;

/* Orders nothing. */
static void nothing(void)
{
}

/* The tasks run one after the other, but only the annotations order them. */
static void in_turn(Side *send, Side *receive)
{
   sending = send, receiving = receive;
   in_tasks(write_then_send, receive_then_read);
}

static void happens_before(void)
{
   ANNOTATE_HAPPENS_BEFORE(&object);
}

static void happens_after(void)
{
   ANNOTATE_HAPPENS_AFTER(&object);
}

static void after_forgetting(void)
{
   ANNOTATE_HAPPENS_BEFORE_FORGET_ALL(&object);
   happens_after();
}

static void post(void)
{
   VALGRIND_HG_SEM_POST_PRE(&object);
}

static void waited(void)
{
   VALGRIND_HG_SEM_WAIT_POST(&object);
}

void happens_before_clean(void)
{
   in_turn(happens_before, happens_after);
}

// races-in: send_then_write receive_then_read
void happens_before_too_soon_race(void)
{
   write_after_sending(happens_before, happens_after);
}

// races-in: write_then_send receive_then_read
void forgotten_race(void)
{
   hand_over_early(happens_before, after_forgetting);
}

void semaphore_clean(void)
{
   VALGRIND_HG_SEM_INIT_POST(&object, 0);
   in_turn(post, waited);
   VALGRIND_HG_SEM_DESTROY_PRE(&object);
}

static void add_under_mutex(void)
{
   VALGRIND_HG_MUTEX_LOCK_PRE(&object, 0);
   VALGRIND_HG_MUTEX_LOCK_POST(&object);
   payload++;
   VALGRIND_HG_MUTEX_UNLOCK_PRE(&object);
   VALGRIND_HG_MUTEX_UNLOCK_POST(&object);
}

static void add_as_writer(void)
{
   ANNOTATE_RWLOCK_ACQUIRED(&object, 1);
   payload++;
   ANNOTATE_RWLOCK_RELEASED(&object, 1);
}

static void add_as_reader(void)
{
   ANNOTATE_RWLOCK_ACQUIRED(&object, 0);
   payload++;
   ANNOTATE_RWLOCK_RELEASED(&object, 0);
}

void locks_clean(void)
{
   VALGRIND_HG_MUTEX_INIT_POST(&object, 0);
   in_tasks(add_under_mutex, add_under_mutex);
   VALGRIND_HG_MUTEX_DESTROY_PRE(&object);
   ANNOTATE_RWLOCK_CREATE(&object);
   in_tasks(add_as_writer, add_as_reader);
   ANNOTATE_RWLOCK_DESTROY(&object);
}

// races-in: add_as_reader
void two_readers_race(void)
{
   in_tasks(add_as_reader, add_as_reader);
}

/* A real barrier, of which the tool sees nothing. */
static pthread_barrier_t gate;

static void pass_unseen(void)
{
   SFGRIND_IGNORE_BEGIN();
   pthread_barrier_wait(&gate);
   SFGRIND_IGNORE_END();
}

static void meet(void)
{
   VALGRIND_HG_BARRIER_WAIT_PRE(&object);
   pass_unseen();
}

void barrier_clean(void)
{
   pthread_barrier_init(&gate, NULL, 2);
   VALGRIND_HG_BARRIER_INIT_PRE(&object, 3, 1);
   VALGRIND_HG_BARRIER_RESIZE_PRE(&object, 2);
   hand_over(meet, meet);
   hand_over_early(meet, meet);
   VALGRIND_HG_BARRIER_DESTROY_PRE(&object);
}

// races-in: write_then_send receive_then_read
void barrier_without_annotations_race(void)
{
   pthread_barrier_init(&gate, NULL, 2);
   hand_over(pass_unseen, pass_unseen);
}

static void store(void)
{
   payload = 1;
}

static void load(void)
{
   object = payload;
}

static void load_ignored(void)
{
   ANNOTATE_IGNORE_READS_BEGIN();
   load();
   ANNOTATE_IGNORE_READS_END();
}

static void store_ignored(void)
{
   ANNOTATE_IGNORE_WRITES_BEGIN();
   store();
   ANNOTATE_IGNORE_WRITES_END();
}

static void store_while_ignoring_reads(void)
{
   ANNOTATE_IGNORE_READS_BEGIN();
   store();
   ANNOTATE_IGNORE_READS_END();
}

static void load_after_ignoring(void)
{
   load_ignored();
   load();
}

static void renew_and_store(void)
{
   ANNOTATE_NEW_MEMORY(&payload, sizeof payload);
   store();
}

void ignored_accesses_clean(void)
{
   in_tasks(store, load_ignored);
   in_tasks(load, store_ignored);
}

// races-in: load store*
void only_reads_are_ignored_race(void)
{
   in_tasks(load, store_while_ignoring_reads);
}

// races-in: load store
void ignoring_ends_race(void)
{
   in_tasks(store, load_after_ignoring);
}

void new_memory_clean(void)
{
   in_tasks(store, renew_and_store);
}

void benign_clean(void)
{
   ANNOTATE_BENIGN_RACE_SIZED(&payload, sizeof payload, "");
   ANNOTATE_THREAD_NAME("main");
   in_tasks(store, load);
}

// races-in: load store
void checking_enabled_again_race(void)
{
   VALGRIND_HG_DISABLE_CHECKING(&payload, sizeof payload);
   VALGRIND_HG_ENABLE_CHECKING(&payload, sizeof payload);
   in_tasks(store, load);
}

void queue_without_arguments_unchecked(void)
{
   ANNOTATE_PCQ_PUT(&object);
   in_tasks(nothing, nothing);
}

void bad_arguments_clean(void)
{
   VALGRIND_HG_DISABLE_CHECKING(8, -1);
   VALGRIND_HG_CLEAN_MEMORY(&object, -1);
   VALGRIND_HG_MUTEX_UNLOCK_PRE(NULL);
   VALGRIND_HG_BARRIER_WAIT_PRE(NULL);
   VALGRIND_HG_BARRIER_INIT_PRE(-1, 0, 0);
   VALGRIND_HG_BARRIER_WAIT_PRE(-1);
   in_tasks(nothing, nothing);
}
