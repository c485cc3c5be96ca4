/* Race-free annotated programs whose task graphs strain a race detector's bookkeeping.
 *
 * usage: shapes NAME COUNT
 * Each shape makes about COUNT tasks and prints one checksum line.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <math.h>
#include <sfgrind.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* One task's handle and result. */
typedef struct {
   SfTask task;
   unsigned long value;
} Cell;

static Cell *cells;
static long cell_count, side;
static volatile unsigned long common_input;

static unsigned long sum_of_cells(void)
{
   unsigned long sum = 0;
   for (long i = 0; i < cell_count; i++)
      sum += cells[i].value;
   return sum;
}

static unsigned long get(const Cell *cell)
{
   SFGRIND_GET(cell->task);
   return cell->value;
}

static void create_all(void (*body)(void *), long count)
{
   for (long i = 0; i < count; i++)
      cells[i].task = SFGRIND_CREATE_CALL(body, &cells[i]);
}

static void store_index(void *arg)
{
   Cell *cell = arg;
   cell->value = cell - cells;
}

/* flat: one loop of spawns. */
static unsigned long flat(void)
{
   for (long i = 0; i < cell_count; i++)
      SFGRIND_SPAWN_CALL(store_index, &cells[i]);
   SFGRIND_SYNC();
   return sum_of_cells();
}

static void follow_previous(void *arg)
{
   Cell *cell = arg;
   cell->value = cell == cells ? 1 : get(cell - 1) + 1;
}

/* chain: futures, each getting the one before. */
static unsigned long chain(void)
{
   create_all(follow_previous, cell_count);
   get(&cells[cell_count - 1]);
   return sum_of_cells();
}

static void follow_neighbours(void *arg)
{
   Cell *cell = arg;
   long row = (cell - cells) / side, column = (cell - cells) % side;
   cell->value = 1 + (row ? get(cell - side) : 0) + (column ? get(cell - 1) : 0);
}

/* wavefront: a square of futures, each getting the ones above it and to its left. */
static unsigned long wavefront(void)
{
   side = (long)sqrt((double)cell_count);
   create_all(follow_neighbours, side * side);
   get(&cells[side * side - 1]);
   return sum_of_cells();
}

static void read_common_input(void *arg)
{
   Cell *cell = arg;
   cell->value = common_input;
}

/* readers: futures that all read one variable, which is written once all are got. */
static unsigned long readers(void)
{
   common_input = 3;
   create_all(read_common_input, cell_count);
   for (long i = 0; i < cell_count; i++)
      get(&cells[i]);
   common_input = 0;
   return sum_of_cells();
}

static void descend(void *arg)
{
   Cell *cell = arg;
   cell->value = 1;
   if (cell == &cells[cell_count - 1])
      return;
   SFGRIND_SPAWN_CALL(descend, cell + 1);
   SFGRIND_SYNC();
   cell->value += cell[1].value;
}

/* nest: each task spawns the next. COUNT is a depth, so the stack's size bounds it. */
static unsigned long nest(void)
{
   descend(cells);
   return sum_of_cells();
}

int main(int argc, char **argv)
{
   static const struct {
      const char *name;
      unsigned long (*run)(void);
   } shapes[] = {{"flat", flat},
                 {"chain", chain},
                 {"wavefront", wavefront},
                 {"readers", readers},
                 {"nest", nest}};
   cell_count = argc == 3 ? strtol(argv[2], NULL, 10) : 0;
   for (size_t i = 0; cell_count > 0 && i < sizeof shapes / sizeof *shapes; i++) {
      if (strcmp(argv[1], shapes[i].name) != 0)
         continue;
      cells = calloc(cell_count, sizeof *cells);
      if (!cells) {
         perror("calloc");
         return 2;
      }
      printf("%s %lu\n", shapes[i].name, shapes[i].run());
      free(cells);
      return 0;
   }
   fputs("usage: shapes flat|chain|wavefront|readers|nest COUNT\n", stderr);
   return 2;
}
