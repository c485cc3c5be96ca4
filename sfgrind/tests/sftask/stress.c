/* libsftask without the tool: right results under load, and no deadlock, with any workers.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "runtime/sftask.h"

#include <glib.h>

enum { ROUNDS = 5, CHAIN_LENGTH = 10000, INDICES = 5000, ITEMS = 300 };

typedef struct {
   int n;
   long result;
} Fibonacci;

static void fibonacci(void *arg)
{
   Fibonacci *job = arg;
   Fibonacci parts[] = {{job->n - 1, 0}, {job->n - 2, 0}};
   job->result = job->n;
   if (job->n < 2)
      return;
   sftask_spawn(fibonacci, &parts[0]);
   sftask_spawn(fibonacci, &parts[1]);
   sftask_sync();
   job->result = parts[0].result + parts[1].result;
}

static void test_spawn_tree(void)
{
   Fibonacci job = {18, 0};
   fibonacci(&job);
   g_assert_cmpint(job.result, ==, 2584);
}

static void *one_more_than(void *previous)
{
   gsize value = previous ? GPOINTER_TO_SIZE(sftask_future_get(previous)) : 0;
   sftask_future_free(previous);
   return GSIZE_TO_POINTER(value + 1);
}

/* Every worker waits. A worker that took up just any job meanwhile would deadlock. */
static void test_chain_of_futures(void)
{
   SftaskFuture *last = NULL;
   for (int i = 0; i < CHAIN_LENGTH; i++)
      last = sftask_future_new(one_more_than, last);
   g_assert_cmpuint(GPOINTER_TO_SIZE(one_more_than(last)), ==, CHAIN_LENGTH + 1);
}

static void *slow_fibonacci(void *job)
{
   g_usleep(1000);
   sftask_spawn(fibonacci, job);
   return job;
}

static void expect_55(size_t index G_GNUC_UNUSED, void *future)
{
   const Fibonacci *job = sftask_future_get(future);
   g_assert_cmpint(job->result, ==, 55);
}

static void test_all_wait_for_one_future(void)
{
   Fibonacci job = {10, 0};
   SftaskFuture *future = sftask_future_new(slow_fibonacci, &job);
   sftask_for(0, 100, 1, expect_55, future);
   sftask_future_free(future);
}

static void visit(size_t index, void *visits)
{
   ((guint8 *)visits)[index]++;
}

static void test_loop_visits_each_index_once(void)
{
   guint8 visits[INDICES] = {0};
   static const size_t grains[] = {0, 1, 7, SIZE_MAX};
   for (size_t i = 0; i < G_N_ELEMENTS(grains); i++)
      sftask_for(3, INDICES, grains[i], visit, visits);
   sftask_for(2, 2, 1, visit, visits);
   sftask_for(2, 1, 1, visit, visits);
   for (size_t index = 0; index < INDICES; index++)
      g_assert_cmpuint(visits[index], ==, index < 3 ? 0 : G_N_ELEMENTS(grains));
}

static void push_negated(size_t index, void *reducer)
{
   sftask_reducer_push(reducer, -(int64_t)index);
}

static int64_t reduce_negated(SftaskReduction reduction, size_t last)
{
   SftaskReducer *reducer = sftask_reducer_new(reduction);
   sftask_for(1, last + 1, 1, push_negated, reducer);
   int64_t value = sftask_reducer_get(reducer);
   sftask_reducer_free(reducer);
   return value;
}

static void test_reducers(void)
{
   g_assert_cmpint(reduce_negated(SFTASK_SUM, 1000), ==, -500500);
   g_assert_cmpint(reduce_negated(SFTASK_PRODUCT, 20), ==, 2432902008176640000);
   g_assert_cmpint(reduce_negated(SFTASK_PRODUCT, 66), ==, 0); /* 2^64 divides 66! */
   g_assert_cmpint(reduce_negated(SFTASK_MIN, 1000), ==, -1000);
   g_assert_cmpint(reduce_negated(SFTASK_MAX, 1000), ==, -1);
   g_assert_cmpint(reduce_negated(SFTASK_MIN, 0), ==, INT64_MAX);
}

typedef struct {
   gsize produced, consumed;
} Stream;

static void *produce(void *nothing, void *arg)
{
   Stream *stream = arg;
   g_assert_null(nothing);
   return ++stream->produced <= ITEMS ? GSIZE_TO_POINTER(stream->produced) : NULL;
}

static void *keep_even(void *item, void *arg G_GNUC_UNUSED)
{
   return GPOINTER_TO_SIZE(item) % 2 == 0 ? item : NULL;
}

static void *consume(void *item, void *arg)
{
   Stream *stream = arg;
   g_assert_cmpuint(GPOINTER_TO_SIZE(item), ==, 2 * ++stream->consumed);
   return item;
}

static void test_pipeline(void)
{
   SftaskStage *const stages[] = {produce, keep_even, consume};
   for (size_t count = 1; count <= G_N_ELEMENTS(stages); count++) {
      Stream stream = {0, 0};
      sftask_pipeline(stages, count, &stream);
      g_assert_cmpuint(stream.produced, ==, ITEMS + 1);
      g_assert_cmpuint(stream.consumed, ==, count == G_N_ELEMENTS(stages) ? ITEMS / 2 : 0);
   }
}

static void with_each_pool(const void *test)
{
   static const unsigned workers[] = {1, 2, 8};
   for (size_t i = 0; i < ROUNDS * G_N_ELEMENTS(workers); i++) {
      sftask_start(workers[i % G_N_ELEMENTS(workers)]);
      ((GTestFunc)test)();
      sftask_stop();
   }
}

static void test_stop_finishes_dropped_futures(void)
{
   Fibonacci job = {10, 0};
   sftask_start(2);
   sftask_future_free(sftask_future_new(slow_fibonacci, &job));
   sftask_stop();
   g_assert_cmpint(job.result, ==, 55);
}

static void meet_the_others(size_t index G_GNUC_UNUSED, void *missing)
{
   g_atomic_int_add((gint *)missing, -1);
   while (g_atomic_int_get((gint *)missing) > 0)
      g_thread_yield();
}

static void test_workers_run_together(void)
{
   gint missing = 8;
   sftask_start(8);
   sftask_for(0, 8, 1, meet_the_others, &missing);
   sftask_stop();
   g_assert_cmpint(missing, ==, 0);
}

static void stop_inside(void *arg G_GNUC_UNUSED)
{
   sftask_stop();
}

static void test_misuse_is_refused(void)
{
   g_setenv("SFTASK_WORKERS", "many", TRUE);
   g_test_expect_message(NULL, G_LOG_LEVEL_WARNING, "SFTASK_WORKERS=many is not a number*");
   sftask_start(0);
   sftask_stop();
   g_test_expect_message(NULL, G_LOG_LEVEL_CRITICAL, "*already started");
   g_test_expect_message(NULL, G_LOG_LEVEL_CRITICAL, "*inside a task");
   sftask_start(1);
   sftask_start(1);
   sftask_spawn(stop_inside, NULL);
   sftask_stop();
   g_test_assert_expected_messages();
}

int main(int argc, char **argv)
{
   g_test_init(&argc, &argv, NULL);
   g_test_add_func("/sftask/not-started", test_spawn_tree);
   g_test_add_data_func("/sftask/spawn-tree", test_spawn_tree, with_each_pool);
   g_test_add_data_func("/sftask/chain", test_chain_of_futures, with_each_pool);
   g_test_add_data_func("/sftask/all-wait", test_all_wait_for_one_future, with_each_pool);
   g_test_add_data_func("/sftask/loop", test_loop_visits_each_index_once, with_each_pool);
   g_test_add_data_func("/sftask/reducers", test_reducers, with_each_pool);
   g_test_add_data_func("/sftask/pipeline", test_pipeline, with_each_pool);
   g_test_add_func("/sftask/dropped-future", test_stop_finishes_dropped_futures);
   g_test_add_func("/sftask/together", test_workers_run_together);
   g_test_add_func("/sftask/misuse", test_misuse_is_refused);
   return g_test_run();
}
