/* The hooks that the core calls, and the unit tests' main function.
   SPDX-License-Identifier: GPL-2.0-or-later */
#include "tests/unit/host.h"
#include "model/admission.h"
#include "model/operation.h"
#include "verdict/thread_bound.h"

static unsigned conflicting_bytes;

bool hook_conflict(const Conflict *conflict)
{
   for (int i = 0; i < MASK_WORDS; i++)
      conflicting_bytes += __builtin_popcountll(conflict->bytes.word[i]);
   return false;
}

Range hook_dead_stack(void)
{
   return (Range){0};
}

bool memory_is_read_only(uintptr_t address)
{
   (void)address;
   return false;
}

bool is_thread_bound(const Strand *earlier, const Task *later, uintptr_t address, uintptr_t *end)
{
   (void)earlier, (void)later, (void)address;
   *end = UINTPTR_MAX;
   return false;
}

Where *host_stack(void)
{
   return NULL;
}

void host_refuse(Construct construct, uint32_t used, Where *left_out)
{
   (void)used, (void)left_out;
   g_error("the default engine refused construct %d", construct);
}

void hook_noncommuting(uintptr_t object, uintptr_t operation, const OperationUse *earlier)
{
   (void)object, (void)operation, (void)earlier;
   g_error("no test forbids any operations");
}

Task *begin_task(TaskKind kind)
{
   Task *task = annotation_declare(kind, NULL);
   g_assert_null(annotation_task_begin(task_handle(task)));
   return task;
}

void end_task(void)
{
   g_assert_null(annotation_task_end(task_handle(model.task)));
}

unsigned racing_bytes(uintptr_t address, size_t size, bool is_write)
{
   conflicting_bytes = 0;
   history_access(
      &(Access){.address = address, .size = size, .site = 1 + is_write, .is_write = is_write});
   return conflicting_bytes;
}

int main(int argc, char **argv)
{
   static Thread main_thread = {.id = 1};
   g_test_init(&argc, &argv, NULL);
   model_start(&main_thread, &auto_engine);
   add_port_tests();
   add_order_tests();
   add_model_tests();
   add_history_tests();
   return g_test_run();
}
