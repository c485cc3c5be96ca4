/* OpenMP in other surroundings: threads, a forked child, a target region, a league of teams.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0 clang-O0
#include <omp.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { N = 32 };

int shared, rows[2][N];

static void *fill(void *argument)
{
   int *row = argument;
#pragma omp parallel num_threads(3)
   {
#pragma omp for schedule(dynamic)
      for (int i = 0; i < N; i++)
         row[i] += i;
#pragma omp single
      for (int i = 0; i < N; i++) {
#ifndef __clang__ /* libomp 14 crashes, also without the tool, once such a thread has exited */
#pragma omp task
#endif
         row[i] *= 2;
      }
   }
   return NULL;
}

static void fill_in_two_threads(int *first, int *second)
{
   pthread_t threads[2];
   pthread_create(&threads[0], NULL, fill, first);
   pthread_create(&threads[1], NULL, fill, second);
   pthread_join(threads[0], NULL);
   pthread_join(threads[1], NULL);
}

/* The second pair of threads inherits the first pair's stacks, and with libomp their workers. */
void regions_in_threads_clean(void)
{
   fill_in_two_threads(rows[0], rows[1]);
   fill_in_two_threads(rows[1], rows[0]);
   fill(rows[0]);
   printf("%d %d\n", rows[0][N - 1], rows[1][N - 1]);
}

// races-in: fill
void regions_in_threads_race(void)
{
   fill_in_two_threads(rows[0], rows[0]);
}

static void *count(void *unused)
{
#pragma omp parallel num_threads(2)
#pragma omp critical
   shared++;
   return unused;
}

void critical_spans_the_teams_of_two_threads_clean(void)
{
   pthread_t thread;
   pthread_create(&thread, NULL, count, NULL);
   count(NULL);
   pthread_join(thread, NULL);
   printf("%d\n", shared);
}

void threads_started_by_members_clean(void)
{
#pragma omp parallel for num_threads(2)
   for (int i = 0; i < 2; i++) {
      pthread_t thread;
      rows[i][1] = 1;
      pthread_create(&thread, NULL, fill, rows[i]);
      pthread_join(thread, NULL);
      rows[i][1]++;
   }
   printf("%d %d\n", rows[0][1], rows[1][1]);
}

/* libgomp's workers do not survive a fork; libomp starts afresh. */
void fork_after_a_region_clean(void)
{
   fill(rows[0]);
   pid_t child = fork();
   if (!child) {
#ifdef __clang__
      fill(rows[0]);
#endif
      printf("%d %d\n", ++rows[0][1], getenv("KMP_BLOCKTIME") != NULL);
      exit(0);
   }
   int status;
   waitpid(child, &status, 0);
   fill(rows[0]);
   printf("%d %d\n", status, rows[0][1]);
}

void lastprivate_clean(void)
{
   int last = 0, chosen = 0, step = 0;
#pragma omp parallel num_threads(4)
   {
#pragma omp sections firstprivate(last) lastprivate(last)
      {
#pragma omp section
         rows[0][0] = last = 1;
#pragma omp section
         rows[0][1] = last = 2;
#pragma omp section
         rows[0][2] = last = 3;
      }
#pragma omp for schedule(dynamic) lastprivate(conditional : chosen)
      for (int i = 0; i < N; i++)
         if (i % 5 == last)
            chosen = i;
#pragma omp for schedule(dynamic) linear(step : 2)
      for (int i = 0; i < N; i++) {
         rows[1][i] = step;
         step += 2;
      }
   }
#ifdef __clang__ /* its conditional result varies from one plain run to the next */
   chosen = 0;
#endif
   printf("%d %d %d\n", last, rows[0][2], chosen);
}

void read_before_lastprivate_sections_race(void)
{
   int last = 0;
#pragma omp parallel num_threads(4)
   {
      rows[0][omp_get_thread_num()] = last; // RACE
#pragma omp sections lastprivate(last)      // RACE
      {
#pragma omp section
         last = 1;
#pragma omp section
         last = 2;
      }
   }
}

void mapped_data_and_team_reductions_clean(void)
{
   int values[N], sum = 0, scale = 3;
#pragma omp target data map(from : values)
   {
#pragma omp target teams distribute parallel for num_teams(2) thread_limit(2) firstprivate(scale)
      for (int i = 0; i < N; i++)
         values[i] = scale * i;
#pragma omp target update from(values)
#pragma omp target teams distribute parallel for reduction(+ : sum) map(sum) schedule(dynamic)
      for (int i = 0; i < N; i++)
         sum += values[N - 1 - i];
   }
#pragma omp teams num_teams(3) reduction(+ : sum)
   {
      int own[4] = {0};
#pragma omp parallel for num_threads(2)
      for (int i = 0; i < 4; i++)
         own[i] = i;
      sum += omp_get_team_num() ? 0 : own[3];
   }
   printf("%d\n", sum);
}

void target_regions_of_two_threads_race(void)
{
#pragma omp parallel num_threads(2)
#pragma omp target map(shared)
   shared++; // RACE
}

void distributed_loop_race(void)
{
#pragma omp target teams distribute map(rows)
   for (int i = 1; i < N; i++)
      rows[0][i] = rows[0][i - 1] + 1; // RACE
}
