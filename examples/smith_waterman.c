/* Local sequence alignment as a wavefront of futures, one per tile, each got once. A tile needs
 * the tiles above it and to its left. With --racy, it does not wait for the left one.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include <sfgrind.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { TILE = 32, TILES = 16, N = TILE * TILES, MATCH = 2, PENALTY = 1 };
static char x[N], y[N];
static int score[N + 1][N + 1];

typedef struct {
   int row, column, best;
   SfTask future;
   bool got;
} Tile;
static Tile tiles[TILES][TILES];

static int max(int a, int b)
{
   return a > b ? a : b;
}

static void fill(void *arg)
{
   Tile *tile = arg;
   for (int i = tile->row; i < tile->row + TILE; i++)
      for (int j = tile->column; j < tile->column + TILE; j++) {
         int diagonal = score[i][j] + (x[i] == y[j] ? MATCH : -PENALTY);
         int gap = max(score[i][j + 1], score[i + 1][j]) - PENALTY;
         score[i + 1][j + 1] = max(0, max(diagonal, gap));
         tile->best = max(tile->best, score[i + 1][j + 1]);
      }
}

static void wait_for(Tile *tile)
{
   if (!tile->got)
      SFGRIND_GET(tile->future);
   tile->got = true;
}

static int align(bool racy)
{
   for (int diagonal = 0; diagonal < 2 * TILES - 1; diagonal++)
      for (int r = max(0, diagonal - TILES + 1); r <= diagonal && r < TILES; r++) {
         int c = diagonal - r;
         if (r > 0)
            wait_for(&tiles[r - 1][c]);
         if (c > 0 && !racy)
            wait_for(&tiles[r][c - 1]);
         tiles[r][c] = (Tile){.row = r * TILE, .column = c * TILE};
         tiles[r][c].future = SFGRIND_CREATE_CALL(fill, &tiles[r][c]);
      }

   int best = 0;
   for (int r = 0; r < TILES; r++)
      for (int c = 0; c < TILES; c++) {
         wait_for(&tiles[r][c]);
         best = max(best, tiles[r][c].best);
      }
   return best;
}

int main(int argc, char **argv)
{
   /* y is x with one letter in every 64 spoiled. */
   for (int i = 0; i < N; i++)
      x[i] = y[i] = "ACGT"[(i * i / 7 + i / 3) % 4];
   for (int i = 32; i < N; i += 64)
      y[i] = 'N';
   printf("best score %d\n", align(argc > 1 && strcmp(argv[1], "--racy") == 0));
   return 0;
}
