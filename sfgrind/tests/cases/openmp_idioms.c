/* Ways in which OpenMP programs combine worksharing with locks, atomics and tasks.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { N = 100 };
int a[N], x;

void slot_by_atomic_ticket_clean(void)
{
#pragma omp parallel
   {
      int mine;
#pragma omp atomic capture
      mine = x++;
#pragma omp for schedule(dynamic)
      for (int i = 0; i < N; i++)
         a[mine] += i;
   }
}

void slot_by_locked_ticket_clean(void)
{
#pragma omp parallel
   {
      int mine;
#pragma omp critical
      mine = x++;
#pragma omp for schedule(dynamic)
      for (int i = 0; i < N; i++)
         a[mine] += i;
   }
}

void test_outside_the_lock_race(void)
{
#pragma omp parallel for
   for (int i = 0; i < N; i++)
      if (i > x) { // RACE
#pragma omp critical
         x = i > x ? i : x; // RACE
      }
}

void plain_store_against_atomic_update_race(void)
{
#pragma omp parallel num_threads(2)
   if (omp_get_thread_num()) {
#pragma omp atomic // RACE
      x++;
   } else {
      x = 5; // RACE
   }
}

// forms: source
void atomic_writes_clean(void)
{
#pragma omp parallel
#pragma omp atomic write
   x = 1;
}

void nodes_through_a_locked_list_clean(void)
{
   struct Node {
      struct Node *next;
      int value;
   } *head = NULL;
#pragma omp parallel for schedule(dynamic)
   for (int i = 0; i < N; i++) {
      struct Node *node = malloc(sizeof *node);
      node->value = i;
#pragma omp critical
      {
         node->next = head;
         head = node;
      }
#pragma omp critical
      {
         node = head;
         head = node->next;
      }
      a[i] = node->value;
      free(node);
   }
}

void chunk_lends_its_variable_to_a_task_clean(void)
{
#pragma omp parallel
   {
      int lent;
#pragma omp for schedule(dynamic)
      for (int i = 0; i < N; i++) {
         lent = i;
#pragma omp task shared(lent)
         a[i] = lent;
#pragma omp taskwait
      }
   }
}

void libc_in_chunks_clean(void)
{
#pragma omp parallel for schedule(dynamic)
   for (int i = 0; i < N; i++) {
      char text[32];
      snprintf(text, sizeof text, "%f", i * 0.3);
      char *copy = strdup(text);
      FILE *file = fopen("/dev/null", "w");
      a[i] = fprintf(file, "%g", strtod(copy, NULL));
      fclose(file);
      free(copy);
   }
}
