/* One mistake for each argument. The files in released/ go by the names of its functions.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "sfgrind.h"

#include <omp.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#define APART __attribute__((noinline))
enum { SIZE = 64 };

int x, y, cells[SIZE], copies[SIZE];
char text[SIZE], other_text[SIZE] = "other";
size_t text_size = SIZE;
pthread_mutex_t left = PTHREAD_MUTEX_INITIALIZER, right = PTHREAD_MUTEX_INITIALIZER;
pthread_rwlock_t table_lock = PTHREAD_RWLOCK_INITIALIZER;
struct {
   int rows;
   struct {
      double mass, speed[3];
   } cell[4][5];
} grid;

APART void same_value(void)
{
#pragma omp parallel
   x = 1;
}

APART void nowait(void)
{
#pragma omp parallel num_threads(2)
   {
#pragma omp for nowait // first loop
      for (int i = 0; i < SIZE; i++)
         cells[i] = i;
#pragma omp for // second loop
      for (int i = 0; i < SIZE; i++)
         copies[i] = cells[SIZE - 1 - i];
   }
}

APART void after_loop(void)
{
#pragma omp parallel num_threads(2)
   {
#pragma omp for
      for (int i = 0; i < SIZE; i++)
         cells[i] = 0;
      copies[omp_get_thread_num()] = copies[1 - omp_get_thread_num()] + 1;
   }
}

APART void after_single(void)
{
#pragma omp parallel num_threads(2)
   {
#pragma omp single nowait // the single
      x = 1;
      copies[omp_get_thread_num()] = x;
   }
}

APART void criticals(void)
{
#pragma omp parallel num_threads(2)
   if (omp_get_thread_num()) {
#pragma omp critical(up)
      x++;
   } else {
#pragma omp critical
      x--;
   }
}

APART void teams(void)
{
   omp_set_max_active_levels(2);
#pragma omp parallel num_threads(2)
#pragma omp parallel num_threads(2)
   if (omp_get_thread_num() == 1)
      x++;
}

APART void twice(void *(*first)(void *), void *(*second)(void *), void *argument)
{
   pthread_t threads[2];
   pthread_create(&threads[0], NULL, first, argument);
   pthread_create(&threads[1], NULL, second, argument);
   pthread_join(threads[0], NULL);
   pthread_join(threads[1], NULL);
}

APART void *under_left(void *unused)
{
   pthread_mutex_lock(&left); // takes left
   x++;
   pthread_mutex_unlock(&left);
   return unused;
}

APART void *under_right(void *unused)
{
   pthread_mutex_lock(&right); // takes right
   x++;
   pthread_mutex_unlock(&right);
   return unused;
}

APART void *under_read_lock(void *unused)
{
   pthread_rwlock_rdlock(&table_lock);
   x++;
   pthread_rwlock_unlock(&table_lock);
   return unused;
}

APART void *increment(void *counter)
{
   ++*(int *)counter;
   return NULL;
}

APART void locks(void)
{
   twice(under_left, under_right, NULL);
}

APART void one_lock(void)
{
   twice(under_left, increment, &x);
}

APART void read_lock(void)
{
   twice(under_read_lock, under_read_lock, NULL);
}

APART void set(void *number)
{
   *(int *)number = 1;
}

APART void set_twice(void *number)
{
   SFGRIND_SPAWN_CALL(set, number);
   SFGRIND_SPAWN_CALL(set, number);
   SFGRIND_SYNC();
}

/* One pair of instructions, in one stack, races on two variables. */
APART void two_variables(void)
{
   int *volatile both[] = {&x, &y};
   for (volatile int i = 0; i < 2; i++)
      set_twice(both[i]);
}

APART void member(void)
{
   set_twice(&grid.cell[2][3].speed[1]);
}

APART void local(void)
{
   int counts[8];
   set_twice(&counts[5]);
}

APART void kept(void)
{
   static int calls;
   set_twice(&calls);
}

APART void block(void)
{
   int *numbers = calloc(1000, sizeof(int)); // allocates
   set_twice(numbers + 250);
}

APART void two_bugs(void)
{
#pragma omp parallel num_threads(2)
   {
      x = omp_get_thread_num(); // writes x
      y = omp_get_thread_num();
      copies[omp_get_thread_num()] = x; // reads x
   }
}

APART void *copy_last(void *to)
{
   return memcpy(to, other_text, text_size);
}

APART void free_last(void *memory)
{
   free(memory);
}

APART void tail_calls(void)
{
   SFGRIND_SPAWN_CALL(set, text);
   cells[copy_last(text) != text] = 0;
   void *memory = malloc(sizeof(int));
   SFGRIND_SPAWN_CALL(set, memory);
   free_last(memory);
   SFGRIND_SYNC();
}

int main(int argc, char **argv)
{
#define CASE(name) \
   if (!strcmp(argv[argc - 1], #name)) \
   name()
   CASE(same_value);
   CASE(nowait);
   CASE(after_loop);
   CASE(after_single);
   CASE(criticals);
   CASE(teams);
   CASE(locks);
   CASE(one_lock);
   CASE(read_lock);
   CASE(two_variables);
   CASE(member);
   CASE(local);
   CASE(kept);
   CASE(block);
   CASE(two_bugs);
   CASE(tail_calls);
   return 0;
}
