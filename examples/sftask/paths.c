/* Counts the paths across a grid, a future for each cell. With "racy", one get is left out.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <sftask.h>
#include <stdio.h>
#include <string.h>

enum { SIDE = 12 };

typedef struct Cell {
   const struct Cell *above, *left;
   SftaskFuture *future;
   long paths;
} Cell;

static Cell grid[SIDE][SIDE];
static int racy;

static void *count_paths(void *arg)
{
   Cell *cell = arg;
   if (cell->above)
      sftask_future_get(cell->above->future);
   if (cell->left && !racy)
      sftask_future_get(cell->left->future);
   cell->paths = cell->above && cell->left ? cell->above->paths + cell->left->paths : 1;
   return cell;
}

int main(int argc, char **argv)
{
   racy = argc > 1 && strcmp(argv[1], "racy") == 0;
   sftask_start(0);
   for (int row = 0; row < SIDE; row++)
      for (int column = 0; column < SIDE; column++) {
         Cell *cell = &grid[row][column];
         cell->above = row > 0 ? &grid[row - 1][column] : NULL;
         cell->left = column > 0 ? cell - 1 : NULL;
         cell->future = sftask_future_new(count_paths, cell);
      }
   const Cell *corner = sftask_future_get(grid[SIDE - 1][SIDE - 1].future);
   printf("%ld paths\n", corner->paths);
   sftask_stop();
   for (int row = 0; row < SIDE; row++)
      for (int column = 0; column < SIDE; column++)
         sftask_future_free(grid[row][column].future);
   return 0;
}
