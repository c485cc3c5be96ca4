/* DRD's annotations, where they differ from Helgrind's.
   SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier)
#include "hand_over.h"
#include <valgrind/drd.h>

static int object;

/* The tasks run one after the other, but only the annotations order them. */
static void in_turn(Side *send, Side *receive)
{
   sending = send, receiving = receive;
   in_tasks(write_then_send, receive_then_read);
}

/* A real barrier, of which the tool sees nothing. */
static pthread_barrier_t gate;

static void pass_unseen(void)
{
   SFGRIND_IGNORE_BEGIN();
   pthread_barrier_wait(&gate);
   SFGRIND_IGNORE_END();
}

static void post(void)
{
   ANNOTATE_SEM_POST_PRE(&object);
}

static void waited(void)
{
   ANNOTATE_SEM_WAIT_PRE(&object);
   ANNOTATE_SEM_WAIT_POST(&object);
}

static void meet(void)
{
   ANNOTATE_BARRIER_WAIT_BEFORE(&object);
   pass_unseen();
   ANNOTATE_BARRIER_WAIT_AFTER(&object);
}

void semaphore_clean(void)
{
   ANNOTATE_SEM_INIT_PRE(&object, 0);
   in_turn(post, waited);
   ANNOTATE_SEM_DESTROY_POST(&object);
}

// races-in: send_then_write receive_then_read
void semaphore_too_soon_race(void)
{
   write_after_sending(post, waited);
}

void barrier_clean(void)
{
   pthread_barrier_init(&gate, NULL, 2);
   ANNOTATE_BARRIER_INIT(&object, 2, 0);
   hand_over(meet, meet);
   ANNOTATE_BARRIER_DESTROY(&object);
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
void variable_checked_again_race(void)
{
   DRD_IGNORE_VAR(payload);
   DRD_STOP_IGNORING_VAR(payload);
   in_tasks(store, load);
}
