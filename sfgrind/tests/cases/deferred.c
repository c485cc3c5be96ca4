/* Annotated tasks that run later, or on other threads; operations and pure futures.
   SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0 clang-O2
#include "two_sides.h"
#include <string.h>

static volatile int shared, other;

typedef struct {
   SfTask task;
   Side *body;
} Job;

static void *run_job(void *pointer)
{
   Job job = *(Job *)pointer;
   SFGRIND_TASK_BEGIN(job.task);
   job.body();
   SFGRIND_TASK_END(job.task);
   return NULL;
}

static void run_on_a_thread(Job job)
{
   pthread_t thread;
   pthread_create(&thread, NULL, run_job, &job);
   pthread_join(thread, NULL);
}

static void increment(void)
{
   shared++; // RACE
}

void write_between_declaration_and_body_race(void)
{
   Job job = {SFGRIND_SPAWN(), increment};
   shared = 1; // RACE
   run_job(&job);
   SFGRIND_SYNC();
}

// races-in: increment
void threads_that_run_tasks_order_nothing_race(void)
{
   Job first = {SFGRIND_SPAWN(), increment}, second = {SFGRIND_SPAWN(), increment};
   run_on_a_thread(second);
   run_on_a_thread(first);
   SFGRIND_SYNC();
}

void joins_of_tasks_on_other_threads_clean(void)
{
   shared = 1;
   run_on_a_thread((Job){SFGRIND_SPAWN(), increment});
   SFGRIND_SYNC();
   Job future = {SFGRIND_CREATE(), increment};
   run_on_a_thread(future);
   SFGRIND_GET(future.task);
   SfFinish finish = SFGRIND_FINISH_BEGIN();
   run_on_a_thread((Job){SFGRIND_ASYNC_IN(finish), increment});
   SFGRIND_FINISH_END(finish);
   printf("%d\n", shared);
}

static Job stolen;

static void increment_then_steal(void)
{
   increment();
   run_job(&stolen);
}

// races-in: increment
void running_inside_another_task_orders_nothing_race(void)
{
   stolen = (Job){SFGRIND_SPAWN(), increment};
   Job thief = {SFGRIND_SPAWN(), increment_then_steal};
   run_job(&thief);
   SFGRIND_SYNC();
}

static void increment_then_signal(void)
{
   increment();
   SFGRIND_SIGNAL(&other);
}

static void wait_then_increment(void)
{
   SFGRIND_WAIT(&other);
   increment();
}

void signal_and_wait_clean(void)
{
   in_tasks(increment_then_signal, wait_then_increment);
}

// races-in: increment
void wait_before_the_signal_race(void)
{
   in_tasks(wait_then_increment, increment_then_signal);
}

static void increment_as_operation(void)
{
   SFGRIND_OP_BEGIN(&shared, 1);
   increment();
   SFGRIND_OP_END();
}

void operation_that_does_not_commute_with_itself_noncommuting(void)
{
   in_tasks(increment_as_operation, increment_as_operation);
   SFGRIND_NO_COMMUTE(&shared, 1, 1);
   in_tasks(increment_as_operation, increment_as_operation);
}

static void run_pure(Side *body)
{
   Job job = {SFGRIND_CREATE_PURE(), body};
   SFGRIND_GRANT(job.task, &shared, sizeof shared);
   run_job(&job);
   SFGRIND_GET(job.task);
}

static void compute_in_own_memory(void)
{
   static const char digits[] = "0123456789";
   char *copy = strdup(digits), text[20];
   snprintf(text, sizeof text, "%.3s", copy + shared);
   shared = (int)strtol(text, NULL, 10);
   free(copy);
}

void pure_future_uses_libc_clean(void)
{
   run_pure(compute_in_own_memory);
   printf("%d\n", shared);
}

static void write_a_byte(void)
{
   REQUIRE(write(STDOUT_FILENO, "\n", 1) == 1);
}

void pure_future_does_io_impure(void)
{
   run_pure(write_a_byte);
}

static void read_other(void)
{
   shared = other;
}

static void spawn_a_reader(void)
{
   SFGRIND_SPAWN_CALL(call_side, (void *)read_other);
}

void child_of_a_pure_future_impure(void)
{
   run_pure(spawn_a_reader);
}
