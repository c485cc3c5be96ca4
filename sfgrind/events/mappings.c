/* Mapping, unmapping and protecting memory.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "events/mappings.h"
#include "analysis/questions.h"
#include "history/history.h"
#include "model/sync_object.h"
#include "process/code.h"
#include "process/stack.h"
#include "process/thread.h"

void memory_recycle_frames(Range range)
{
   history_forget(range);
   sync_objects_forget(range);
}

void memory_recycle(Range range)
{
   memory_recycle_frames(range);
   stack_forget_declared(range);
}

static void on_protect(Addr start, SizeT size, Bool readable, Bool writable, Bool executable)
{
   (void)readable, (void)writable;

   history_protection_changed((Range){start, start + size});
   if (executable)
      code_mappings_changed();
   if (executable && *code_object(start))
      answers_forget();
}

static void on_unmap(Addr start, SizeT size)
{
   memory_recycle((Range){start, start + size});
}

static void on_map(Addr start, SizeT size, Bool readable, Bool writable, Bool executable,
                   ULong debug_info)
{
   (void)debug_info;
   on_unmap(start, size);
   on_protect(start, size, readable, writable, executable);
}

static void on_remap(Addr from, Addr to, SizeT size)
{
   (void)from;
   on_map(to, size, True, True, False, 0);
}

void mappings_register(void)
{
   VG_(track_new_mem_mmap)(on_map);
   VG_(track_copy_mem_remap)(on_remap);
   VG_(track_change_mem_mprotect)(on_protect);
   VG_(track_die_mem_munmap)(on_unmap);
   VG_(track_die_mem_brk)(on_unmap);
}
