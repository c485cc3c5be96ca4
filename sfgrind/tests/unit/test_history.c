/* Tests of byte masks, and of what history keeps and drops. Its addresses are never touched.
   SPDX-License-Identifier: GPL-2.0-or-later */
#include "history/line.h"
#include "model/scope.h"
#include "tests/unit/host.h"

enum { BASE = 0x100000 };

static void masks_hold_their_ranges(void)
{
   for (int start = -3; start < LINE_BYTES + 3; start++)
      for (int end = start; end < LINE_BYTES + 3; end += 7) {
         Mask mask = mask_of(BASE, (Range){BASE + start, BASE + end});
         int first = MAX(start, 0), last = MIN(end, LINE_BYTES);
         g_assert_cmpint(mask_first(mask), ==, first < last ? first : LINE_BYTES);
         for (int at = 0; at + 8 <= LINE_BYTES; at++)
            g_assert_cmpint(mask_touches(&mask, at, 8), ==, MAX(at, first) < MIN(at + 8, last));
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

static void readers_of_one_fate_are_compacted(void)
{
   for (int i = 0; i < 20000; i++)
      access_in_child(TASK_SPAWN, BASE, 1 + i % 40, false);
   g_assert_cmpuint(remembered(BASE), <, 200);
   g_assert_cmpuint(racing_bytes(BASE + 39, 8, true), >, 0);
   scope_sync(model.task);
}

void add_history_tests(void)
{
   g_test_add_func("/history/masks", masks_hold_their_ranges);
   g_test_add_func("/history/exact", races_are_exact_across_lines_and_pages);
   g_test_add_func("/history/superseding", a_later_access_supersedes_only_what_it_follows);
   g_test_add_func("/history/readers", every_reader_that_may_stay_unjoined_is_kept);
   g_test_add_func("/history/compaction", readers_of_one_fate_are_compacted);
}
