/* Small libsftask programs, each with and without a race, many times over.
 *
 * Each run has a cell of its own. The output names the cells that the tool must find racy.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "runtime/sftask.h"

#include <glib.h>
#include <sfgrind.h>

enum { RUNS = 20 };

static void write_cell(void *cell)
{
   *(volatile long *)cell = 1;
}

static void *write_in_future(void *cell)
{
   write_cell(cell);
   return NULL;
}

static void do_nothing(size_t index G_GNUC_UNUSED, void *arg G_GNUC_UNUSED)
{
}

static void spawn_and_sync(long *cell, gboolean racy)
{
   sftask_spawn(write_cell, cell);
   if (!racy)
      sftask_sync();
   write_cell(cell);
}

static void loop_joins_only_its_own(long *cell, gboolean racy)
{
   if (racy)
      sftask_spawn(write_cell, cell);
   sftask_for(0, 20, 1, do_nothing, NULL);
   write_cell(cell);
}

static void sync_joins_no_future(long *cell, gboolean racy)
{
   SftaskFuture *future = sftask_future_new(write_in_future, cell);
   sftask_sync();
   if (!racy)
      sftask_future_get(future);
   write_cell(cell);
   sftask_future_get(future);
   sftask_future_free(future);
}

static void write_at_any_index(size_t index G_GNUC_UNUSED, void *cell)
{
   write_cell(cell);
}

static void grain_orders_neighbours(long *cell, gboolean racy)
{
   sftask_for(0, 4, racy ? 2 : 4, write_at_any_index, cell);
}

typedef struct {
   long *cell;
   gboolean racy;
   SftaskReducer *reducer;
   guint items;
} Shared;

static void push_between_writes(size_t index, void *arg)
{
   const Shared *shared = arg;
   if (index == 0)
      write_cell(shared->cell);
   sftask_reducer_push(shared->reducer, 1);
   if (index == 7 && shared->racy)
      write_cell(shared->cell);
}

static void pushes_order_nothing(long *cell, gboolean racy)
{
   Shared shared = {cell, racy, sftask_reducer_new(SFTASK_SUM), 0};
   sftask_for(0, 8, 1, push_between_writes, &shared);
   g_assert_cmpint(sftask_reducer_get(shared.reducer), ==, 8);
   sftask_reducer_free(shared.reducer);
}

static void *first_stage(void *item G_GNUC_UNUSED, void *arg)
{
   Shared *shared = arg;
   if (shared->racy)
      write_cell(shared->cell);
   return shared->items++ < 3 ? shared : NULL;
}

static void *second_stage(void *item, void *arg)
{
   write_cell(((Shared *)arg)->cell);
   return item;
}

static void stages_share_a_cell(long *cell, gboolean racy)
{
   SftaskStage *const stages[] = {first_stage, second_stage};
   Shared shared = {cell, racy, NULL, 0};
   sftask_pipeline(stages, G_N_ELEMENTS(stages), &shared);
}

static void push_largest(void *reducer)
{
   sftask_reducer_push(reducer, INT64_MAX);
}

/* The racy cell is the reducer's own, so this is judged by the count of reports. */
static void get_beside_push(void)
{
   SftaskReducer *reducer = sftask_reducer_new(SFTASK_MIN);
   sftask_spawn(push_largest, reducer);
   g_assert_cmpint(sftask_reducer_get(reducer), ==, INT64_MAX);
   sftask_sync();
   sftask_reducer_free(reducer);
   g_print("%u\n", SFGRIND_COUNT_RACES());
}

static void (*const programs[])(long *cell, gboolean racy) = {
   spawn_and_sync,          loop_joins_only_its_own, sync_joins_no_future,
   grain_orders_neighbours, pushes_order_nothing,    stages_share_a_cell,
};

static void run_programs(void)
{
   static long cells[RUNS][G_N_ELEMENTS(programs)][2][2];
   for (size_t run = 0; run < RUNS; run++)
      for (size_t i = 0; i < G_N_ELEMENTS(programs); i++)
         for (gboolean racy = FALSE; racy <= TRUE; racy++) {
            long *cell = cells[run][i][racy];
            if (racy)
               g_print("0x%" G_GSIZE_MODIFIER "x %zu\n", GPOINTER_TO_SIZE(cell), sizeof *cell);
            programs[i](cell, racy);
            sftask_sync();
         }
}

int main(int argc, char **argv)
{
   sftask_start(0);
   if (argc > 1 && g_str_equal(argv[1], "get-beside-push"))
      get_beside_push();
   else
      run_programs();
   sftask_stop();
   return 0;
}
