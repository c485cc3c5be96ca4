/* Serial programs marked up with sfgrind.h.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <errno.h>
#include <fcntl.h>
#include <sfgrind.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static volatile int shared;
static void nothing(void *arg)
{
   (void)arg;
}

static void set_shared(void *arg)
{
   shared = arg != NULL; // RACE
}
void two_writers_race(void)
{
   SFGRIND_SPAWN_CALL(set_shared, NULL);
   shared = 2; // RACE
   SFGRIND_SYNC();
}

void sync_orders_clean(void)
{
   SFGRIND_SPAWN_CALL(set_shared, NULL);
   SFGRIND_SYNC();
   shared = 2;
}

static void store_answer(void *out)
{
   *(int *)out = 42; // RACE
}
void local_read_before_sync_race(void)
{
   int answer = 0;
   SFGRIND_SPAWN_CALL(store_answer, &answer);
   shared = answer; // RACE
   SFGRIND_SYNC();
}

struct fib {
   int n;
   long result;
};
static void fib(void *arg)
{
   struct fib *job = arg, left = {job->n - 1, 0}, right = {job->n - 2, 0};
   if (job->n < 2) {
      job->result = job->n;
      return;
   }
   SFGRIND_SPAWN_CALL(fib, &left);
   SFGRIND_SPAWN_CALL(fib, &right);
   SFGRIND_SYNC();
   job->result = left.result + right.result;
}
void stack_reuse_clean(void)
{
   struct fib job = {15, 0};
   fib(&job);
   printf("%ld\n", job.result);
}

static char bytes[64];
void block_form_neighbour_bytes_clean(void)
{
   for (int i = 0; i < 64; i++) {
      SfTask task = SFGRIND_SPAWN();
      SFGRIND_TASK_BEGIN(task);
      int square = i * i;
      bytes[i] = (char)square;
      SFGRIND_TASK_END(task);
   }
   SFGRIND_SYNC();
   printf("%d\n", bytes[9]);
}

static volatile union {
   long whole;
   char part[8];
} word;
static void set_whole(void *arg)
{
   word.whole = (long)arg; // RACE
}
void partial_overlap_race(void)
{
   SFGRIND_SPAWN_CALL(set_whole, NULL);
   shared = word.part[5]; // RACE
   SFGRIND_SYNC();
}

static void scratch_block(void *arg)
{
   volatile int *block = malloc(64);
   block[3] = arg != NULL;
   free((void *)block);
}
void heap_reuse_clean(void)
{
   for (int i = 0; i < 1000; i++)
      SFGRIND_SPAWN_CALL(scratch_block, NULL);
   SFGRIND_SYNC();
}

static void read_block(void *block)
{
   shared = *(volatile int *)block; // RACE
}
void free_before_sync_race(void)
{
   int *block = calloc(4, sizeof *block);
   SFGRIND_SPAWN_CALL(read_block, block);
   free(block); // RACE
   SFGRIND_SYNC();
}

static void produce(void *arg)
{
   shared = arg == NULL; // RACE
}
void sync_does_not_join_a_future_race(void)
{
   SfTask future = SFGRIND_CREATE_CALL(produce, NULL);
   SFGRIND_SPAWN_CALL(nothing, NULL);
   SFGRIND_SYNC();
   printf("%d\n", shared); // RACE
   SFGRIND_GET(future);
}

static void consume(void *future)
{
   SFGRIND_GET((SfTask)future);
   shared++;
}
void get_in_a_sibling_clean(void)
{
   SfTask first = SFGRIND_CREATE_CALL(produce, NULL);
   SfTask second = SFGRIND_CREATE_CALL(consume, (void *)first);
   SFGRIND_GET(second);
   printf("%d\n", shared);
}

static void first_look(void *out)
{
   *(int *)out = shared;
}
static void second_look(void *out)
{
   *(int *)out = shared + 1; // RACE
}
void second_reader_not_joined_race(void)
{
   int a, b;
   SfTask first = SFGRIND_CREATE_CALL(first_look, &a);
   SfTask second = SFGRIND_CREATE_CALL(second_look, &b);
   SFGRIND_GET(first);
   shared = 1; // RACE
   SFGRIND_GET(second);
}

static void late_write(void *arg)
{
   shared = 3 + (arg != NULL); // RACE
}
static void leave_async_behind(void *arg)
{
   SFGRIND_ASYNC_CALL(late_write, arg);
}
void async_outlives_sync_race(void)
{
   SfFinish finish = SFGRIND_FINISH_BEGIN();
   SFGRIND_SPAWN_CALL(leave_async_behind, NULL);
   SFGRIND_SYNC();
   shared = 4; // RACE
   SFGRIND_FINISH_END(finish);
}

void finish_joins_descendants_clean(void)
{
   SfFinish finish = SFGRIND_FINISH_BEGIN();
   SFGRIND_ASYNC_CALL(leave_async_behind, NULL);
   SFGRIND_FINISH_END(finish);
   printf("%d\n", shared);
}

static void isolated_add(void *arg)
{
   SFGRIND_ISOLATED_BEGIN();
   shared += arg == NULL; // RACE
   SFGRIND_ISOLATED_END();
}
void isolated_against_plain_race(void)
{
   SFGRIND_SPAWN_CALL(isolated_add, NULL);
   printf("%d\n", shared); // RACE
   SFGRIND_SYNC();
}

void isolated_counter_clean(void)
{
   for (int i = 0; i < 8; i++)
      SFGRIND_SPAWN_CALL(isolated_add, NULL);
   SFGRIND_SYNC();
   printf("%d\n", shared);
}

static char names[8][5];
static void use_libc(void *name)
{
   errno = 0;
   snprintf(name, 5, "%ld", strtol("123", NULL, 10));
   printf("%s %zu\n", (char *)name, strlen(name));
}
void libc_calls_clean(void)
{
   for (int i = 0; i < 8; i++)
      SFGRIND_SPAWN_CALL(use_libc, names[i]);
   SFGRIND_SYNC();
}

static char source[4096], target[4096];
static void copy_all(void *size)
{
   memcpy(target, source, (size_t)size); // RACE
}
void memcpy_race(void)
{
   SFGRIND_SPAWN_CALL(copy_all, (void *)sizeof target);
   shared = ((volatile char *)target)[3000]; // RACE
   SFGRIND_SYNC();
}

static void read_file(void *fd)
{
   shared = (int)read((int)(long)fd, target, 100); // RACE
}
void system_call_race(void)
{
   SFGRIND_SPAWN_CALL(read_file, (void *)(long)open("/dev/zero", O_RDONLY));
   ((volatile char *)target)[50] = 1; // RACE
   SFGRIND_SYNC();
}

void end_without_begin_misuse(void)
{
   SFGRIND_TASK_END(SFGRIND_SPAWN());
}

void get_of_a_made_up_handle_misuse(void)
{
   SFGRIND_GET((SfTask)0xdeadbeef);
}
