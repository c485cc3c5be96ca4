/* What excludes across the teams of a league, and what only within one.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0 clang-O2 gcc-libomp-O2
#include <omp.h>
#include <stdio.h>

enum { N = 16, TEAMS = 3 };
int total, counts[TEAMS];

void critical_across_teams_race(void)
{
#pragma omp teams distribute parallel for num_teams(2) num_threads(2)
   for (int i = 0; i < N; i++) {
#pragma omp critical
      total++; // RACE
   }
}

void lock_across_teams_race(void)
{
   omp_lock_t lock;
   omp_init_lock(&lock);
#pragma omp teams distribute parallel for num_teams(2) num_threads(2)
   for (int i = 0; i < N; i++) {
      omp_set_lock(&lock);
      total++; // RACE
      omp_unset_lock(&lock);
   }
}

void critical_and_lock_within_each_team_clean(void)
{
   omp_lock_t lock;
   omp_init_lock(&lock);
#pragma omp teams num_teams(TEAMS)
#pragma omp parallel num_threads(2)
   {
#pragma omp critical
      counts[omp_get_team_num()]++;
#pragma omp barrier
#pragma omp task
      {
         omp_set_lock(&lock);
         counts[omp_get_team_num()]++;
         omp_unset_lock(&lock);
      }
   }
#pragma omp parallel num_threads(2)
#pragma omp critical
   total++;
   printf("%d\n", total);
}

typedef struct {
   long count, sum;
} Tally;

static void merge(Tally *into, const Tally *from)
{
   into->count += from->count;
   into->sum += from->sum;
}

#pragma omp declare reduction(merge:Tally : merge(&omp_out, &omp_in))

void reductions_across_teams_clean(void)
{
   Tally tally = {0};
#pragma omp teams distribute parallel for num_teams(2) reduction(merge : tally) reduction(+ : total)
   for (int i = 0; i < N; i++) {
      merge(&tally, &(Tally){1, i});
      total++;
   }
   printf("%ld %ld %d\n", tally.count, tally.sum, total);
}
