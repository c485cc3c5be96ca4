/* OpenMP's regions and worksharing constructs.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0 gcc-O2 clang-O2 gcc-libomp-O2
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { N = 200 };
int a[N + 1], b[N + 1], grid[12][12];
static volatile int x, y;

void nested_regions_race(void)
{
   omp_set_max_active_levels(2);
#pragma omp parallel num_threads(2)
#pragma omp parallel num_threads(2)
   a[omp_get_thread_num()] = 1; // RACE
}

void nested_regions_clean(void)
{
   omp_set_max_active_levels(2);
#pragma omp parallel num_threads(2)
   {
      int outer = omp_get_thread_num(), sum = 0;
#pragma omp parallel for num_threads(3) reduction(+ : sum)
      for (int i = 0; i < 9; i++)
         sum += i;
      a[outer] = sum;
   }
   printf("%d %d\n", a[0], a[1]);
}

void team_of_one_is_serial_unchecked(void)
{
#pragma omp parallel for schedule(dynamic) if (x)
   for (int i = 0; i < N; i++)
      y = i;
}

void default_team_has_eight_threads_race(void)
{
#pragma omp parallel
   if (omp_get_num_threads() == 8 && omp_get_max_threads() == 8 && !getenv("OMP_NUM_THREADS"))
      x = 1; // RACE
}

// vgopts: --omp-threads=3
void chosen_team_size_race(void)
{
#pragma omp parallel
   if (omp_get_num_threads() == 3)
      x = 1; // RACE
}

void barrier_orders_clean(void)
{
#pragma omp parallel num_threads(4)
   for (int round = 0; round < 3; round++) {
      int me = omp_get_thread_num();
      a[me] = round + b[(me + 1) % 4];
#pragma omp barrier
      b[me] = a[(me + 1) % 4];
#pragma omp barrier
   }
   printf("%d\n", b[0]);
}

void every_schedule_clean(void)
{
   omp_set_schedule(omp_sched_guided, 2);
#pragma omp parallel
   {
#pragma omp for schedule(static, 3)
      for (int i = 0; i < N; i++)
         a[i] = i;
#pragma omp for schedule(guided)
      for (int i = 0; i < N; i++)
         b[i] = a[N - 1 - i];
#pragma omp for schedule(runtime)
      for (unsigned long long i = 0; i < N + (unsigned)x; i++)
         a[i] = b[N - 1 - i];
#pragma omp for schedule(auto)
      for (int i = 0; i < N; i++)
         b[i] = a[N - 1 - i];
#pragma omp for schedule(monotonic : dynamic, 7) lastprivate(y)
      for (int i = 0; i < N; i++)
         y = b[i];
   }
   printf("%d\n", y);
}

void static_loops_without_barrier_clean(void)
{
#pragma omp parallel
   {
#pragma omp for schedule(static) nowait
      for (int i = 0; i < N; i++)
         a[i] = i;
#pragma omp for schedule(static)
      for (int i = 0; i < N; i++)
         b[i] = a[i];
   }
   printf("%d\n", b[9]);
}

void dynamic_loops_without_barrier_race(void)
{
#pragma omp parallel
   {
#pragma omp for schedule(dynamic, N) nowait
      for (int i = 0; i < N; i++)
         a[i] = i; // RACE
#pragma omp for schedule(dynamic, N)
      for (int i = 0; i < N; i++)
         b[i] = a[i]; // RACE
   }
}

void guided_chunks_race(void)
{
#pragma omp parallel for schedule(guided)
   for (int i = 0; i < N; i++)
      if (i >= N - 2)
         x = i; // RACE
}

void chunks_that_know_their_thread_race(void)
{
#pragma omp parallel for schedule(dynamic)
   for (int i = 0; i < N; i++) {
      b[omp_get_thread_num()]++;
      if (i >= 100 && i < 103)
         x = i; // RACE
   }
}

enum { TABLE = 1 << 18, ROWS = 4096 };
int table[TABLE], sums[ROWS];

static int gather(int row)
{
   int sum = 0;
   for (unsigned k = 0; k < 32; k++)
      sum += table[(row * 32 + k) * 40503U % TABLE]; // RACE
   return sum;
}

void write_among_scattered_reads_race(void)
{
#pragma omp parallel for schedule(dynamic, 8) num_threads(2)
   for (int row = 0; row < ROWS; row++) {
      sums[row] = gather(row);
      if (row == ROWS - 1)
         table[3000 * 32 * 40503U % TABLE] = 1; // RACE
   }
}

void chunk_writes_its_own_scattered_read_clean(void)
{
#pragma omp parallel for schedule(dynamic, 8) num_threads(2)
   for (int row = 0; row < ROWS; row++) {
      sums[row] = gather(row);
      if (row > ROWS / 2)
         table[row * 32 * 40503U % TABLE] = 1;
   }
}

void write_outside_ordered_race(void)
{
#pragma omp parallel for ordered schedule(dynamic)
   for (int i = 0; i < 20; i++) {
#pragma omp ordered
      y += i;
      x = i; // RACE
   }
}

void doacross_clean(void)
{
#pragma omp parallel for ordered(2) schedule(dynamic)
   for (int i = 1; i < 12; i++)
      for (int j = 1; j < 12; j++) {
#pragma omp ordered depend(sink : i - 1, j) depend(sink : i, j - 1)
         grid[i][j] = grid[i - 1][j] + grid[i][j - 1] + 1;
#pragma omp ordered depend(source)
      }
   printf("%d\n", grid[11][11]);
}

void doacross_with_wrong_sink_race(void)
{
#pragma omp parallel for ordered(1) schedule(static, 1)
   for (int i = 2; i < 40; i++) {
#pragma omp ordered depend(sink : i - 2)
      a[i] = a[i - 1] + a[i - 2]; // RACE
#pragma omp ordered depend(source)
   }
}

void singles_without_barrier_race(void)
{
#pragma omp parallel
   {
#pragma omp single nowait
      x = 1; // RACE
#pragma omp single
      y = x; // RACE
   }
}

void master_has_no_barrier_race(void)
{
#pragma omp parallel
   {
#pragma omp master
      x = 1; // RACE
#pragma omp single
      y = x; // RACE
   }
}

void masked_and_master_are_one_thread_clean(void)
{
#pragma omp parallel
   {
#pragma omp master
      x = 1;
#pragma omp masked
      y = x;
   }
}

static int kept;
#pragma omp threadprivate(kept)

void copyin_and_copyprivate_clean(void)
{
   kept = 5;
#pragma omp parallel copyin(kept) num_threads(4)
   {
      int value;
#pragma omp single copyprivate(value)
      value = kept + 1;
      kept += value;
      a[omp_get_thread_num()] = kept;
   }
   printf("%d\n", a[3]);
}

static int *scratch;
#pragma omp threadprivate(scratch)

void scratch_from_an_earlier_region_clean(void)
{
#pragma omp parallel
   scratch = calloc(4, sizeof *scratch);
#pragma omp parallel for schedule(dynamic)
   for (int i = 0; i < N; i++)
      scratch[i % 4] += i;
}

void scratch_allocated_by_a_chunk_clean(void)
{
#pragma omp parallel
   {
      volatile int *block = NULL;
#pragma omp for schedule(dynamic)
      for (int i = 0; i < N; i++) {
         block = block ? block : calloc(1, sizeof *block);
         *block += i;
      }
      free((void *)block);
   }
}

typedef struct {
   int low, high;
} Bounds;

static void widen(Bounds *into, const Bounds *from)
{
   into->low = from->low < into->low ? from->low : into->low;
   into->high = from->high > into->high ? from->high : into->high;
}
#pragma omp declare reduction(hull:Bounds : widen(&omp_out, &omp_in)) initializer(omp_priv = {N, 0})

void array_and_user_reductions_clean(void)
{
   int counts[4] = {0};
   Bounds bounds = {N, 0};
#pragma omp parallel
   {
#pragma omp for reduction(+ : counts[:4]) schedule(dynamic) nowait
      for (int i = 0; i < N; i++)
         counts[i % 4]++;
#pragma omp for reduction(hull : bounds)
      for (int i = 0; i < N; i++)
         widen(&bounds, &(Bounds){i, i});
#pragma omp single
      printf("%d %d\n", counts[1], bounds.high);
   }
}

void reduction_before_its_start_value_race(void)
{
   int sum;
#pragma omp parallel
   {
#pragma omp master
      sum = 0;                     // RACE
#pragma omp for reduction(+ : sum) // RACE
      for (int i = 0; i < N; i++)
         sum += i;
   }
   y = sum;
}

void relaxed_counters_hide_nothing_race(void)
{
   int count = 0;
   double total = 0;
#pragma omp parallel num_threads(2)
   {
      int ticket;
      if (omp_get_thread_num())
         for (volatile int delay = 0; delay < 2000000; delay++)
            continue;
      else
         x = 1; // RACE
#pragma omp atomic
      count++;
#pragma omp atomic
      total += 1.5;
#pragma omp atomic capture
      ticket = y++;
      a[ticket] = 1;
      if (omp_get_thread_num())
         x = 2; // RACE
   }
   printf("%d %g\n", count, total);
}

void spin_on_an_atomic_flag_clean(void)
{
   int flag = 0;
#pragma omp parallel num_threads(2)
   if (omp_get_thread_num() == 1) {
      x = 7;
#pragma omp atomic write release
      flag = 1;
   } else {
      for (int seen = 0; !seen;) {
#pragma omp atomic read acquire
         seen = flag;
      }
      printf("%d\n", x);
   }
}

void last_to_arrive_reads_all_clean(void)
{
   int arrived = 0;
#pragma omp parallel num_threads(4)
   {
      int count;
      a[omp_get_thread_num()] = 1;
#pragma omp atomic capture seq_cst
      count = ++arrived;
      if (count == 4)
         printf("%d\n", a[0] + a[1] + a[2] + a[3]);
   }
}

void nested_and_tested_locks_clean(void)
{
   omp_nest_lock_t nested;
   omp_lock_t plain;
   omp_init_nest_lock(&nested);
   omp_init_lock(&plain);
#pragma omp parallel num_threads(4)
   {
      omp_set_nest_lock(&nested);
      omp_test_nest_lock(&nested);
      omp_unset_nest_lock(&nested);
      x = 1;
      omp_unset_nest_lock(&nested);
      while (!omp_test_lock(&plain))
         continue;
      y = 1;
      omp_unset_lock(&plain);
   }
   omp_destroy_nest_lock(&nested);
   omp_destroy_lock(&plain);
}

void lock_held_across_a_barrier_orders_clean(void)
{
   omp_lock_t lock;
   omp_init_lock(&lock);
#pragma omp parallel num_threads(3)
   {
      if (!omp_get_thread_num())
         omp_set_lock(&lock);
#pragma omp barrier
      if (omp_get_thread_num())
         omp_set_lock(&lock);
      else
         x = 1;
      omp_unset_lock(&lock);
      a[omp_get_thread_num()] = x;
   }
}

void region_inside_critical_clean(void)
{
#pragma omp parallel num_threads(3)
#pragma omp critical
#pragma omp parallel for
   for (int i = 0; i < N; i++)
      a[i] = i;
}

void copy_as_the_last_statement_race(void)
{
   size_t size = sizeof a + x;
#pragma omp parallel num_threads(2)
   memcpy(a, b, size); // RACE
}

void allocated_by_the_runtime_race(void)
{
   volatile int *block = omp_alloc(sizeof *block, omp_default_mem_alloc);
#pragma omp parallel num_threads(2)
   *block = 1; // RACE
}

void teams_race(void)
{
#pragma omp teams num_teams(2)
   x = 1; // RACE
}

void target_teams_clean(void)
{
   int sum = 0;
#pragma omp target teams distribute parallel for num_teams(2) reduction(+ : sum) map(a)
   for (int i = 0; i < N; i++) {
      a[i] = i;
      sum += i;
   }
   printf("%d\n", sum);
}
