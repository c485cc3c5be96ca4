/* Races in each kind of memory, some of them inside the C library and the kernel.
   SPDX-License-Identifier: GPL-2.0-or-later */
// flags: -fno-builtin
#include "sfgrind.h"
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static struct {
   int count;
   short cell[1000];
} table;

static void fill_cells(void)
{
   for (int i = 3; i < 1000; i++)
      table.cell[i] = 1;
}

static void fill_table(void *unused)
{
   (void)unused;
   fill_cells();
}

static void clear_byte(void *block)
{
   memset(block, 0, 1);
}

static void open_pipe(void *ends)
{
   if (pipe(ends))
      abort();
}

int main(void)
{
   int ends[2], sum = 0;
   char *block = malloc(100);
   SFGRIND_SPAWN_CALL(fill_table, NULL);
   SFGRIND_SPAWN_CALL(clear_byte, block + 40);
   SFGRIND_SPAWN_CALL(open_pipe, ends);
   for (int i = 0; i < 1000; i++)
      sum += table.cell[i];
   sum += ends[1];
   free(block);
   SFGRIND_SYNC();
   return !sum;
}
