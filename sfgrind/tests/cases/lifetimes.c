/* Locks, their kin and descriptors that are set up or destroyed while in use.
   SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0 gcc-O2
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier)
#include "two_sides.h"
#include <fcntl.h>
#include <semaphore.h>
#include <string.h>

typedef struct {
   pthread_mutex_t mutex;
   pthread_rwlock_t rwlock;
   pthread_cond_t condition;
   pthread_barrier_t barrier;
   sem_t semaphore;
   int users;
} Objects;

static Objects *objects;

static void create(int parties)
{
   objects = calloc(1, sizeof *objects);
   pthread_barrier_init(&objects->barrier, NULL, parties);
   sem_init(&objects->semaphore, 0, 0);
   objects->users = parties;
}

static void lock_and_unlock(void)
{
   pthread_mutex_lock(&objects->mutex), pthread_mutex_unlock(&objects->mutex); // RACE
}

static void destroy_mutex(void)
{
   pthread_mutex_destroy(&objects->mutex); // RACE
}

void mutex_destroyed_race(void)
{
   create(1);
   on_threads(lock_and_unlock, destroy_mutex);
}

static void set_up_mutex(void)
{
   pthread_mutex_init(&objects->mutex, NULL); // RACE
}

static void lock(void)
{
   pthread_mutex_lock(&objects->mutex); // RACE
}

void mutex_set_up_race(void)
{
   create(1);
   on_threads(set_up_mutex, lock);
}

static void lock_to_read(void)
{
   pthread_rwlock_rdlock(&objects->rwlock), pthread_rwlock_unlock(&objects->rwlock); // RACE
}

static void free_objects(void)
{
   free(objects); // RACE
}

void rwlock_freed_race(void)
{
   create(1);
   on_threads(lock_to_read, free_objects);
}

static void destroy_condition(void)
{
   pthread_cond_destroy(&objects->condition); // RACE
}

static void signal_condition(void)
{
   pthread_cond_signal(&objects->condition); // RACE
}

void condition_destroyed_race(void)
{
   create(1);
   on_threads(destroy_condition, signal_condition);
}

static void post(void)
{
   sem_post(&objects->semaphore); // RACE
}

static void destroy_semaphore(void)
{
   sem_destroy(&objects->semaphore); // RACE
}

void semaphore_destroyed_race(void)
{
   create(1);
   on_threads(post, destroy_semaphore);
}

static void pass_barrier(void)
{
   pthread_barrier_wait(&objects->barrier); // RACE
}

static void destroy_barrier(void)
{
   pthread_barrier_destroy(&objects->barrier); // RACE
}

void barrier_destroyed_race(void)
{
   create(1);
   on_threads(pass_barrier, destroy_barrier);
}

static void leave_and_free_if_last(void)
{
   pthread_mutex_lock(&objects->mutex);
   int left = --objects->users;
   pthread_mutex_unlock(&objects->mutex);
   if (!left) {
      destroy_mutex();
      free_objects();
   }
}

void last_user_destroys_the_mutex_clean(void)
{
   create(2);
   on_threads(leave_and_free_if_last, leave_and_free_if_last);
}

static void post_under_lock(void)
{
   pthread_mutex_lock(&objects->mutex);
   post();
   pthread_mutex_unlock(&objects->mutex);
}

static void await_post_lock_and_destroy(void)
{
   sem_wait(&objects->semaphore);
   lock_and_unlock();
   destroy_mutex();
}

void next_holder_destroys_the_mutex_clean(void)
{
   create(1);
   on_threads(await_post_lock_and_destroy, post_under_lock);
}

static void await_post_and_destroy_mutex(void)
{
   sem_wait(&objects->semaphore);
   destroy_mutex();
}

// races-in: post_under_lock destroy_mutex
void mutex_destroyed_before_the_unlock_race(void)
{
   create(1);
   on_threads(post_under_lock, await_post_and_destroy_mutex);
}

static void await_post_and_free(void)
{
   sem_wait(&objects->semaphore);
   destroy_semaphore();
   free_objects();
}

void woken_waiter_destroys_the_semaphore_clean(void)
{
   create(1);
   on_threads(await_post_and_free, post);
   create(1);
   on_threads(post, await_post_and_free);
}

static volatile int shared;

static void pass_and_read(void)
{
   pass_barrier();
   printf("%d\n", shared);
}

static void write_pass_and_free(void)
{
   shared++;
   pass_barrier();
   destroy_barrier();
   free_objects();
}

void barrier_destroyed_after_own_wait_clean(void)
{
   create(2);
   on_threads(pass_and_read, write_pass_and_free);
   create(2);
   on_threads(write_pass_and_free, pass_and_read);
}

static pthread_mutex_t list_lock = PTHREAD_MUTEX_INITIALIZER;

static void wait_while_listed(void)
{
   pthread_mutex_lock(&list_lock);
   while (objects)
      pthread_cond_wait(&objects->condition, &list_lock);
   pthread_mutex_unlock(&list_lock);
}

static void unlist_and_free(void)
{
   pthread_mutex_lock(&list_lock);
   Objects *removed = objects;
   objects = NULL;
   pthread_cond_broadcast(&removed->condition);
   pthread_mutex_unlock(&list_lock);
   pthread_cond_destroy(&removed->condition);
   free(removed);
}

void condition_destroyed_after_broadcast_clean(void)
{
   create(1);
   on_threads(wait_while_listed, unlist_and_free);
}

static int descriptor;

static void open_null(void)
{
   descriptor = open("/dev/null", O_RDWR);
}

static void write_byte(void)
{
   shared = (int)write(descriptor, "", 1); // RACE
}

static void close_descriptor(void)
{
   close(descriptor); // RACE
}

void descriptor_closed_after_use_race(void)
{
   open_null();
   on_threads(write_byte, close_descriptor);
}

// races-in: close_descriptor write_byte
void descriptor_used_after_close_race(void)
{
   open_null();
   on_threads(close_descriptor, write_byte);
}

// races-in: close_descriptor
void descriptor_closed_twice_race(void)
{
   open_null();
   in_tasks(close_descriptor, close_descriptor);
}

static void use_own_descriptor(void)
{
   int own = open("/dev/null", O_WRONLY);
   REQUIRE(write(own, "", 1) == 1);
   close(own);
}

static void close_duplicate(void)
{
   close(dup(descriptor));
}

static void redirect(void)
{
   dup2(STDERR_FILENO, descriptor);
}

// races-in: close_descriptor redirect
void descriptor_closed_while_redirected_race(void)
{
   open_null();
   on_threads(redirect, close_descriptor);
}

static pthread_mutex_t busy = PTHREAD_MUTEX_INITIALIZER;
static volatile int guarded;

static void add_under_busy(void)
{
   pthread_mutex_lock(&busy);
   guarded++;
   pthread_mutex_unlock(&busy);
}

void refused_destroy_keeps_the_lock_clean(void)
{
   pthread_mutex_lock(&busy);
   REQUIRE(pthread_mutex_destroy(&busy));
   pthread_t adder = start_thread(add_under_busy);
   guarded++;
   pthread_mutex_unlock(&busy);
   pthread_join(adder, NULL);
}

void number_handed_out_again_clean(void)
{
   on_threads(use_own_descriptor, use_own_descriptor);
   in_tasks(use_own_descriptor, use_own_descriptor);
}

void duplicate_closed_or_number_redirected_clean(void)
{
   open_null();
   on_threads(write_byte, close_duplicate);
   on_threads(write_byte, redirect);
}

static void use_own_stream(void)
{
   FILE *stream = fopen("/dev/null", "w");
   fputs("text", stream);
   linger(), linger(), linger();
   fclose(stream);
}

static void flush_all(void)
{
   fflush(NULL);
}

void flushing_every_stream_clean(void)
{
   on_threads(use_own_stream, flush_all);
}
