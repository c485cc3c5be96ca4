/* The core's host and verdict, and the unit tests' main function.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "tests/unit/host.h"
#include "history/fast_path.h"
#include "port/host.h"

static GHashTable *conflicting; /* addresses */

unsigned verdict_unbound_bytes(const Conflict *conflict, Range *holds_within)
{
   (void)holds_within;
   return conflict->bytes;
}

Ruling verdict_on_conflict(const Conflict *conflict, Range *holds_within)
{
   for (unsigned i = 0; i < GRANULE; i++)
      if (conflict->bytes >> i & 1)
         g_hash_table_add(conflicting, (void *)(conflict->granule + i));
   *holds_within = (Range){0};
   return RULING_DONE;
}

bool verdict_takes_for_atomic(SiteId site, VariableKind variable)
{
   (void)site, (void)variable;
   return false;
}

bool host_is_read_only(uintptr_t address)
{
   (void)address;
   return false;
}

bool host_holds_pointer(uintptr_t word)
{
   (void)word;
   return false;
}

Where *host_stack(void)
{
   return NULL;
}

void host_refuse(unsigned construct, uint32_t used, Where *left_out)
{
   (void)used, (void)left_out;
   g_error("the default engine refused construct %u", construct);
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

unsigned racing_bytes_from(SiteId site, uintptr_t address, size_t size, bool is_write)
{
   g_hash_table_remove_all(conflicting);
   site = 2 * site + is_write;
   if (size > GRANULE || size & (size - 1) || address % size) {
      history_access(
         &(Access){.address = address, .size = size, .site = site, .is_write = is_write});
   } else if (!history_try_access(address, site, size, false)) {
      history_open_fast_path();
      history_access_anew(address, site, size, is_write, 0);
   }
   return g_hash_table_size(conflicting);
}

unsigned racing_bytes(uintptr_t address, size_t size, bool is_write)
{
   return racing_bytes_from(1, address, size, is_write);
}

int main(int argc, char **argv)
{
   static Thread main_thread = {.id = 1};
   g_test_init(&argc, &argv, NULL);
   conflicting = g_hash_table_new(NULL, NULL);
   model_start(&main_thread, &auto_engine);
   history_start();
   add_port_tests();
   add_order_tests();
   add_model_tests();
   add_history_tests();
   return g_test_run();
}
