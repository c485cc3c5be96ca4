/* Tests of byte masks, and of what history keeps and drops. Its addresses are never touched.
   SPDX-License-Identifier: GPL-2.0-or-later */
#include "history/mask.h"
#include "history/shadow.h"
#include "model/locks/lock.h"
#include "model/scope.h"
#include "model/sync_object.h"
#include "tests/unit/host.h"

enum { BASE = 0x100000 };

static void masks_hold_their_ranges(void)
{
   for (int start = -3; start < LINE_BYTES + 3; start++)
      for (int end = start; end < LINE_BYTES + 3; end += 7) {
         Mask mask = mask_of(BASE, (Range){BASE + start, BASE + end});
         int first = MAX(start, 0), last = MIN(end, LINE_BYTES);
         for (int at = 0; at < LINE_BYTES; at++) {
            bool is_in = at >= first && at < last;
            g_assert_cmpint(mask.granule[at / GRANULE] >> at % GRANULE & 1, ==, is_in);
            g_assert_cmpint(bytes_within(granule_of(BASE + at), (Range){BASE + start, BASE + end})
                                  >> at % GRANULE
                               & 1,
                            ==, is_in);
         }
      }
}

static void count_access(StrandId strand, SiteId site, bool is_write, void *count)
{
   (void)strand, (void)site, (void)is_write;
   ++*(unsigned *)count;
}

static unsigned remembered(uintptr_t address)
{
   unsigned count = 0;
   history_describe(address, count_access, &count);
   return count;
}

static Task *access_in_child(TaskKind kind, uintptr_t address, size_t size, bool is_write)
{
   Task *task = begin_task(kind);
   g_assert_cmpuint(racing_bytes(address, size, is_write), ==, 0);
   end_task();
   return task;
}

static void races_are_exact_across_lines_and_pages(void)
{
   uintptr_t starts[] = {BASE + LINE_BYTES - 5, BASE + (1 << PAGE_BITS) - 300, 0x7FFFFFFF0000 - 1};
   for (size_t i = 0; i < G_N_ELEMENTS(starts); i++) {
      access_in_child(TASK_SPAWN, starts[i], 600, true);
      history_forget((Range){starts[i] + 10, starts[i] + 30});
      history_mark_benign((Range){starts[i] + 598, starts[i] + 700});
      g_assert_cmpuint(racing_bytes(starts[i] - 100, 1000, false), ==, 600 - 20 - 2);
      scope_sync(model.task);
      history_forget((Range){starts[i], starts[i] + 1000});
   }
}

static void a_later_access_supersedes_only_what_it_follows(void)
{
   begin_task(TASK_SPAWN);
   for (int i = 0; i < 100; i++) {
      access_in_child(TASK_SPAWN, BASE, 8, true);
      scope_sync(model.task);
   }
   g_assert_cmpuint(remembered(BASE), ==, 1);
   access_in_child(TASK_SPAWN, BASE, 4, false);
   g_assert_cmpuint(remembered(BASE), ==, 2);
   g_assert_cmpuint(remembered(BASE + 4), ==, 1);
   end_task();
   g_assert_cmpuint(racing_bytes(BASE, 8, false), ==, 8);
   scope_sync(model.task);
   g_assert_cmpuint(remembered(BASE), ==, 0);
}

static void every_reader_that_may_stay_unjoined_is_kept(void)
{
   enum { READERS = 70 };
   for (int left_out = 0; left_out < READERS; left_out++) {
      uintptr_t future[READERS];
      for (int i = 0; i < READERS; i++)
         future[i] = task_handle(access_in_child(TASK_FUTURE, BASE, 4 + i % 3, false));
      for (int i = 0; i < READERS; i++)
         if (i != left_out)
            annotation_get(future[i]);
      g_assert_cmpuint(racing_bytes(BASE, 4, true), ==, 4);
      annotation_get(future[left_out]);
   }
}

static void readers_with_one_join_are_thinned_out(void)
{
   for (int i = 0; i < 20000; i++)
      access_in_child(TASK_SPAWN, BASE, 1 + i % 40, false);
   g_assert_cmpuint(remembered(BASE), <, 200);
   g_assert_cmpuint(racing_bytes(BASE + 39, 8, true), >, 0);
   scope_sync(model.task);
}

static void access_under_lock(uintptr_t lock, SiteId site, bool is_write)
{
   lock_acquire(lock, LOCK_EXCLUSIVE);
   g_assert_cmpuint(racing_bytes_from(site, BASE, 8, is_write), ==, 0);
   lock_release(lock);
}

static void no_list_grows_with_the_run(void)
{
   enum { LOCKS = 50, SITES = 40 };
   begin_task(TASK_SPAWN);
   for (int i = 0; i < 100000; i++)
      access_under_lock(1 + i % LOCKS, 1 + i % SITES, false);
   g_assert_cmpuint(remembered(BASE), <, 8 * LOCKS);
   history_collect();
   g_assert_cmpuint(strands.pool.live, <, 10 * LOCKS);
   end_task();
   /* Only a writer that holds every one of the locks excludes all those reads. */
   for (int i = 1; i <= LOCKS; i++)
      lock_acquire(i, LOCK_ISOLATING);
   g_assert_cmpuint(racing_bytes(BASE, 4, true), ==, 0);
   lock_release(LOCKS / 2);
   g_assert_cmpuint(racing_bytes(BASE + 4, 4, true), ==, 4);
   for (int i = 1; i <= LOCKS; i++)
      lock_release(i);
   scope_sync(model.task);
   locks_forget((Range){1, LOCKS + 1});
}

static void a_repeated_section_makes_no_state(void)
{
   begin_task(TASK_SPAWN);
   history_collect();
   uint64_t before = 0;
   for (int i = 0; i < 1000; i++) {
      before = i == 2 ? history_stats.states : before;
      access_under_lock(1, 1, true);
   }
   g_assert_cmpuint(history_stats.states, ==, before);
   end_task();
   scope_sync(model.task);
   locks_forget((Range){1, 2});
}

/* The simple model of history.h, which forgets nothing. */
typedef struct {
   StrandId strand;
   Range range;
   bool is_write;
} Logged;

static void an_atomic_orders_what_came_before_it(void)
{
   enum { FLAG = BASE + 64, SITE = 1000 };
   begin_task(TASK_SPAWN);
   racing_bytes(BASE, 4, true);
   history_atomic(&(Access){.address = FLAG, .size = 4, .site = SITE, .is_write = true},
                  ATOMIC_RELEASES);
   racing_bytes(BASE + 4, 4, true);
   end_task();
   history_collect();
   history_acquire(FLAG);
   g_assert_cmpuint(racing_bytes(BASE, 8, false), ==, 4);
   g_assert_cmpuint(racing_bytes(FLAG, 4, true), ==, 0);
   scope_sync(model.task);
}

static unsigned racing_bytes_by_log(const GArray *log, Range range, bool is_write)
{
   unsigned count = 0;
   for (uintptr_t address = range.start; address < range.end; address++) {
      bool races = false;
      for (guint i = 0; i < log->len && !races; i++) {
         const Logged *earlier = &g_array_index(log, Logged, i);
         Strand *strand = strand_at(earlier->strand);
         races = range_holds(earlier->range, address) && (is_write || earlier->is_write)
                 && strand_relation(strand) != RELATION_BEFORE
                 && !locksets_exclude(strand->locks, model.task->run->locks);
      }
      count += races;
   }
   return count;
}

/* History is exact up to a byte's first race, so a program ends at its first. */
static void run_random_program(GRand *random)
{
   g_autoptr(GArray) log = g_array_new(FALSE, FALSE, sizeof(Logged));
   g_autoptr(GArray) futures = g_array_new(FALSE, FALSE, sizeof(uintptr_t));
   int usual_lock = g_rand_int_range(random, 0, 3),
       writes_in_1000 = g_rand_int_range(random, 1, usual_lock ? 500 : 8);
   begin_task(TASK_FUTURE);
   const Task *top = model.task;
   for (unsigned raced = 0, step = 0; !raced && step < 1500; step++) {
      int choice = g_rand_int_range(random, 0, 100);
      if (choice < 15) {
         begin_task(choice < 5 ? TASK_FUTURE : TASK_SPAWN);
      } else if (choice < 33 && model.task != top) {
         uintptr_t handle = task_handle(model.task);
         if (model.task->kind == TASK_FUTURE)
            g_array_append_val(futures, handle);
         end_task();
      } else if (choice == 33) {
         scope_sync(model.task);
      } else if (choice < 37 && futures->len) {
         annotation_get(
            g_array_index(futures, uintptr_t, g_rand_int_range(random, 0, futures->len)));
      } else if (choice == 37 && step % 16 == 0) {
         history_collect();
      } else {
         int lock = g_rand_int_range(random, 0, 300) ? usual_lock : 3 - usual_lock;
         size_t size = 1 << g_rand_int_range(random, 0, 4);
         uintptr_t start =
            BASE
            + g_rand_int_range(random, 0, 12) / (choice % 8 ? size : 1) * (choice % 8 ? size : 1);
         if (lock)
            lock_acquire(lock, LOCK_ISOLATING);
         Logged made = {strand_hold(strand_running()),
                        {start, start + size},
                        g_rand_int_range(random, 0, 1000) < writes_in_1000};
         raced = racing_bytes_by_log(log, made.range, made.is_write);
         g_assert_cmpuint(racing_bytes_from(1 + choice % 3, start, size, made.is_write), ==, raced);
         g_array_append_val(log, made);
         lock_release(lock);
      }
   }
   while (model.task != model.root)
      end_task();
   for (guint i = 0; i < log->len; i++)
      strand_release(g_array_index(log, Logged, i).strand);
   history_forget((Range){BASE, BASE + 32});
}

static void history_agrees_with_a_plain_log(void)
{
   g_autoptr(GRand) random = g_rand_new_with_seed(1);
   for (int i = 0; i < 300; i++)
      run_random_program(random);
}

void add_history_tests(void)
{
   g_test_add_func("/history/masks", masks_hold_their_ranges);
   g_test_add_func("/history/exact", races_are_exact_across_lines_and_pages);
   g_test_add_func("/history/superseding", a_later_access_supersedes_only_what_it_follows);
   g_test_add_func("/history/readers", every_reader_that_may_stay_unjoined_is_kept);
   g_test_add_func("/history/compaction", readers_with_one_join_are_thinned_out);
   g_test_add_func("/history/bounded", no_list_grows_with_the_run);
   g_test_add_func("/history/renewal", a_repeated_section_makes_no_state);
   g_test_add_func("/history/atomic", an_atomic_orders_what_came_before_it);
   /* Last, since it leaves futures unjoined. */
   g_test_add_func("/history/random", history_agrees_with_a_plain_log);
}
