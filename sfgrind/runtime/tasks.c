/* Spawns, futures, loops and pipelines. Each declares its tasks, and joins after its real wait.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "runtime/pool.h"
#include "runtime/sftask.h"

static guint default_workers(void)
{
   const char *text = g_getenv("SFTASK_WORKERS");
   guint64 workers = MIN(g_get_num_processors(), SFTASK_MAX_WORKERS);
   if (text && !g_ascii_string_to_unsigned(text, 10, 1, SFTASK_MAX_WORKERS, &workers, NULL))
      g_warning("SFTASK_WORKERS=%s is not a number from 1 to %d; using %u", text,
                SFTASK_MAX_WORKERS, (guint)workers);
   return (guint)workers;
}

void sftask_start(unsigned workers)
{
   g_return_if_fail(workers <= SFTASK_MAX_WORKERS);
   pool_start(workers ? workers : default_workers());
}

void sftask_stop(void)
{
   sftask_sync();
   pool_stop();
}

void sftask_spawn(void (*body)(void *), void *arg)
{
   g_return_if_fail(body != NULL);
   pool_spawn(SFGRIND_SPAWN(), body, arg);
}

void sftask_sync(void)
{
   pool_wait_for_spawns();
   SFGRIND_SYNC();
}

SftaskFuture *sftask_future_new(void *(*body)(void *), void *arg)
{
   g_return_val_if_fail(body != NULL, NULL);
   return pool_start_future(SFGRIND_CREATE(), body, arg);
}

void *sftask_future_get(SftaskFuture *future)
{
   g_return_val_if_fail(future != NULL, NULL);
   void *result;
   SFGRIND_GET(pool_wait_for_future(future, &result));
   return result;
}

void sftask_future_free(SftaskFuture *future)
{
   if (future)
      pool_release_future(future);
}

/* Spawns `body` on each element. The finish keeps the caller's earlier spawns out of the join. */
static void run_each(void (*body)(void *), void *elements, size_t count, size_t element_size)
{
   Scope scope;
   SfFinish finish = SFGRIND_FINISH_BEGIN();
   pool_open_scope(&scope);
   for (size_t i = 0; i < count; i++)
      sftask_spawn(body, (char *)elements + i * element_size);
   pool_close_scope();
   SFGRIND_FINISH_END(finish);
}

typedef struct {
   size_t begin, end, grain;
   void (*body)(size_t, void *);
   void *arg;
} Range;

/* The split does not depend on the number of workers, so neither does a verdict. */
static void run_range(void *data)
{
   const Range *range = data;
   if (range->end - range->begin <= range->grain) {
      for (size_t index = range->begin; index < range->end; index++)
         range->body(index, range->arg);
      return;
   }
   Range halves[] = {*range, *range};
   halves[0].end = halves[1].begin = range->begin + (range->end - range->begin) / 2;
   run_each(run_range, halves, G_N_ELEMENTS(halves), sizeof *halves);
}

void sftask_for(size_t begin, size_t end, size_t grain, void (*body)(size_t, void *), void *arg)
{
   g_return_if_fail(body != NULL);
   Range range = {begin, end, MAX(grain, 1), body, arg};
   if (begin < end)
      run_each(run_range, &range, 1, sizeof range);
}

typedef struct {
   SftaskStage *stage;
   void *arg;
   void *item; /* before a cycle the stage's input, after it its output */
   gboolean busy;
} Slot;

static void run_slot(void *data)
{
   Slot *slot = data;
   if (slot->busy)
      slot->item = slot->stage(slot->item, slot->arg);
}

/* Hands each output to the next stage. Returns whether any stage has work. */
static gboolean shift_items(Slot *slots, size_t count)
{
   gboolean any_busy = slots[0].busy = slots[0].item != NULL;
   for (size_t i = count - 1; i > 0; i--) {
      slots[i].item = slots[i - 1].item;
      slots[i].busy = slots[i].item != NULL;
      any_busy |= slots[i].busy;
   }
   slots[0].item = NULL;
   return any_busy;
}

void sftask_pipeline(SftaskStage *const stages[], size_t count, void *arg)
{
   g_return_if_fail(stages != NULL && count > 0);
   for (size_t i = 0; i < count; i++)
      g_return_if_fail(stages[i] != NULL);
   g_autofree Slot *slots = g_new(Slot, count);
   for (size_t i = 0; i < count; i++)
      slots[i] = (Slot){.stage = stages[i], .arg = arg, .busy = i == 0};
   do
      run_each(run_slot, slots, count, sizeof *slots);
   while (shift_items(slots, count));
}
