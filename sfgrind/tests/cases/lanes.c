/* Loads that fetch more than the program reads, each beside a twin that does read it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O2 gcc-O3 clang-O2 gcc-haswell-O3 clang-haswell-O3
#include <omp.h>
#include <stdio.h>

enum { N = 1000, SIDE = 66 };

#define APART __attribute__((noinline))
#define IN_SECTIONS(first, second) \
   _Pragma("omp parallel sections num_threads(2)") \
   { \
      _Pragma("omp section")(first); \
      _Pragma("omp section")(second); \
   }

struct {
   float x, y;
} points[N];
struct {
   unsigned char red, green, blue;
} rgb[N];
struct {
   unsigned char red, green, blue, alpha;
} rgba[N];
struct {
   int key, count, left, right;
} nodes[N];
struct {
   short left, right;
} samples[N];
float reals[N], other_reals[N];
double grid[SIDE][SIDE];
unsigned char grey[N];
int owner[N], numbers[N], other_numbers[N];

static APART void double_x(void)
{
   for (int i = 0; i < N; i++)
      reals[i] = 2 * points[i].x;
}

static APART void double_y(void)
{
   for (int i = 0; i < N; i++)
      reals[i] = 2 * points[i].y;
}

/* Not the last, which a compiler may leave to scalar code. */
static APART void set_y(void)
{
   *(volatile float *)&points[N / 2].y = 1;
}

void one_field_clean(void)
{
   IN_SECTIONS(double_x(), set_y())
}

// doubt: never
void same_field_race(void)
{
   IN_SECTIONS(double_y(), set_y())
}

static APART void take_channels(void)
{
   for (int i = 0; i < N; i++)
      grey[i] = rgb[i].green;
   for (int i = 0; i < N; i++)
      grey[i] += rgba[i].blue;
   for (int i = 0; i < N; i++)
      numbers[i] = samples[i].right;
}

static APART void set_other_channels(void)
{
   for (int i = 0; i < N; i++) {
      *(volatile unsigned char *)&rgb[i].red = *(volatile unsigned char *)&rgb[i].blue = 1;
      *(volatile unsigned char *)&rgba[i].green = *(volatile unsigned char *)&rgba[i].alpha = 1;
      *(volatile short *)&samples[i].left = 1;
   }
}

void one_channel_clean(void)
{
   IN_SECTIONS(take_channels(), set_other_channels())
}

void channel_of_three_race(void)
{
   IN_SECTIONS(take_channels(), *(volatile unsigned char *)&rgb[N / 2].green = 1)
}

void channel_of_four_race(void)
{
   IN_SECTIONS(take_channels(), *(volatile unsigned char *)&rgba[N / 2 + 1].blue = 1)
}

static APART void print_sum_of_counts(void)
{
   int sum = 0;
   for (int i = 0; i < N; i++)
      sum += nodes[i].count;
   printf("%d\n", sum > N);
}

static APART void link_nodes(void)
{
   for (int i = 0; i < N; i++)
      *(volatile int *)&nodes[i].left = *(volatile int *)&nodes[i].key = i;
}

void sum_of_one_field_clean(void)
{
   IN_SECTIONS(print_sum_of_counts(), link_nodes())
}

void summed_field_race(void)
{
   IN_SECTIONS(print_sum_of_counts(), *(volatile int *)&nodes[N / 2 + 1].count = 1)
}

static APART void relax(int colour, int step)
{
#pragma omp parallel for
   for (int i = 1; i < SIDE - 1; i++) {
#pragma omp simd
      for (int j = 1 + (i * step + colour) % 2; j < SIDE - 1; j += 2)
         grid[i][j] = 0.25 * (grid[i - 1][j] + grid[i + 1][j] + grid[i][j - 1] + grid[i][j + 1]);
   }
}

void red_black_clean(void)
{
   relax(0, 1);
   relax(1, 1);
}

void stripes_race(void)
{
   relax(0, 0);
}

static void share_out(void)
{
   for (int i = 0; i < N; i++)
      owner[i] = i % 3 == 0;
}

static APART void update_own(int part)
{
   for (int i = 0; i < N; i++)
      if (owner[i] == part)
         reals[i] += other_reals[i] + 1;
}

void masked_update_clean(void)
{
   share_out();
   IN_SECTIONS(update_own(0), update_own(1))
}

void same_mask_race(void)
{
   share_out();
   IN_SECTIONS(update_own(1), update_own(1))
}

/* Without masked stores, clang would branch for each lane, which leaves a doubt. */
static APART void copy_own(int part)
{
   for (int i = 0; i < N; i++)
      other_numbers[i] = owner[i] == part ? numbers[i] : -1;
}

static APART void sum_own(int part)
{
   int sum = 0;
   for (int i = 0; i < N; i++)
      sum += owner[i] == part ? numbers[i] : 0;
   printf("%d\n", sum);
}

static APART void set_own(int part)
{
   for (int i = N / 4; i < N / 2; i++)
      if (owner[i] == part)
         *(volatile int *)&numbers[i] = 1;
}

void masked_reads_clean(void)
{
   share_out();
   IN_SECTIONS((copy_own(0), sum_own(0)), set_own(1))
}

void masked_copy_race(void)
{
   share_out();
   IN_SECTIONS(copy_own(1), set_own(1))
}

void masked_sum_race(void)
{
   share_out();
   IN_SECTIONS(sum_own(1), set_own(1))
}
