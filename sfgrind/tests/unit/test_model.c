/* Tests of what each join and lock orders, and of what the model lets go.
   SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/locks/lock.h"
#include "model/scope.h"
#include "model/sync_object.h"
#include "tests/unit/host.h"

enum { LOCK = 0x1000, OTHER_LOCK = 0x1008 };

/* Held for good, so that a test can ask about it at any time. */
static StrandId present_strand(void)
{
   return strand_hold(strand_running());
}

static StrandId strand_of_a_child(TaskKind kind)
{
   begin_task(kind);
   StrandId strand = present_strand();
   end_task();
   return strand;
}

static bool precedes(StrandId strand)
{
   return strand_relation(strand_at(strand)) == RELATION_BEFORE;
}

static void each_join_covers_its_own_kind(void)
{
   uintptr_t finish = finish_handle(finish_open(model.task, NULL));
   StrandId spawn = strand_of_a_child(TASK_SPAWN), async = strand_of_a_child(TASK_ASYNC);
   StrandId future = strand_of_a_child(TASK_FUTURE);
   g_assert_false(precedes(spawn) || precedes(async) || precedes(future));
   g_assert_null(scope_sync(model.task));
   g_assert_true(precedes(spawn) && !precedes(async));
   g_assert_null(annotation_finish_end(finish));
   g_assert_true(precedes(async) && !precedes(future));
   g_assert_null(annotation_get(task_handle(strand_at(future)->task)));
   g_assert_true(precedes(future));
   g_assert_false(model_is_parallel());
}

static void a_signal_orders_only_its_past(void)
{
   begin_task(TASK_SPAWN);
   StrandId before = present_strand();
   sync_signal(LOCK);
   StrandId after = present_strand();
   end_task();
   sync_wait(OTHER_LOCK);
   g_assert_false(precedes(before));
   sync_wait(LOCK);
   g_assert_true(precedes(before) && !precedes(after));
   scope_sync(model.task);
   sync_objects_forget((Range){LOCK, LOCK + 1});
}

static void joined_tasks_are_reclaimed(void)
{
   history_collect();
   size_t alive = tasks_alive();
   uintptr_t handle = 0;
   for (int depth = 0; depth < 10000; depth++)
      handle = task_handle(begin_task(TASK_SPAWN));
   while (model.task != model.root)
      end_task();
   scope_sync(model.task);
   g_assert_cmpuint(tasks_alive(), ==, alive);
   strand_of_a_child(TASK_SPAWN);
   g_assert_null(task_find(handle));
   scope_sync(model.task);
}

static Lockset *locks_of_a_child(uintptr_t key, LockMode mode, StrandId *strand)
{
   begin_task(TASK_SPAWN);
   lock_acquire(key, mode);
   *strand = present_strand();
   g_assert_true(lock_release(key));
   g_assert_false(lock_release(key));
   end_task();
   return strand_at(*strand)->locks;
}

static void locks_exclude_by_mode(void)
{
   StrandId strand;
   Lockset *writer = locks_of_a_child(LOCK, LOCK_EXCLUSIVE, &strand);
   Lockset *reader = locks_of_a_child(LOCK, LOCK_SHARED, &strand);
   g_assert_true(locksets_exclude(writer, reader) && !locksets_exclude(reader, reader));
   g_assert_true(lockset_within(reader, writer) && !lockset_within(writer, reader));
   g_assert_false(locksets_exclude(writer, locks_of_a_child(OTHER_LOCK, LOCK_EXCLUSIVE, &strand)));
   locks_forget((Range){LOCK, LOCK + 1});
   g_assert_false(locksets_exclude(writer, locks_of_a_child(LOCK, LOCK_EXCLUSIVE, &strand)));
   scope_sync(model.task);
}

static void a_lock_orders_only_a_reader_of_its_data(void)
{
   StrandId earlier;
   Lockset *locks = locks_of_a_child(LOCK, LOCK_EXCLUSIVE, &earlier);
   g_assert_false(lockset_follow_writer(locks));
   lock_acquire(LOCK, LOCK_EXCLUSIVE);
   g_assert_false(precedes(earlier) || locks_were_taken_over(strand_at(earlier)).address);
   lockset_take_over(locks, (Overwrite){.address = OTHER_LOCK});
   g_assert_true(!precedes(earlier) && locks_were_taken_over(strand_at(earlier)).address);
   g_assert_true(lockset_follow_writer(locks) && precedes(earlier));
   lock_release(LOCK);
   scope_sync(model.task);
   locks_forget((Range){LOCK, LOCK + 1});
}

void add_model_tests(void)
{
   g_test_add_func("/model/joins", each_join_covers_its_own_kind);
   g_test_add_func("/model/signals", a_signal_orders_only_its_past);
   g_test_add_func("/model/reclaiming", joined_tasks_are_reclaimed);
   g_test_add_func("/model/lock-modes", locks_exclude_by_mode);
   g_test_add_func("/model/lock-order", a_lock_orders_only_a_reader_of_its_data);
}
