/* Blind spots.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "events/blind_spots.h"
#include "analysis/x86.h"
#include "errors/errors.h"
#include "errors/notes.h"
#include "errors/place.h"
#include "history/history.h"
#include "process/thread.h"
#include "tool/options.h"
#include "verdict/loans.h"

static bool has_called_exit, met_unknown_instruction;

void blind_spot_at_instruction(Addr ip)
{
   InstructionKind kind = encoding_at(ip, 0).kind;
   if (kind == INSTRUCTION_TRAP || !VG_(am_is_valid_for_client)(ip, 1, VKI_PROT_READ))
      return;
   met_unknown_instruction = true;
   Phrase place = place_text(VG_(make_depth_1_ExeContext_from_Addr)(ip));
   if (kind == INSTRUCTION_AVX512)
      not_checked("the run from %s on: Valgrind cannot run AVX-512 instructions. Build with "
                  "-mno-avx512f, or without -march=native",
                  place.text);
   else
      not_checked("the run from %s on: Valgrind cannot run that instruction. Build for an older "
                  "processor, as with -march=x86-64-v3",
                  place.text);
}

void blind_spots_note_exit_call(void)
{
   has_called_exit = true;
}

static bool has_dynamic_linker(void)
{
   for (const DebugInfo *object = VG_(next_DebugInfo)(NULL); object;
        object = VG_(next_DebugInfo)(object))
      if (VG_(string_match)("ld-*.so*", VG_(DebugInfo_get_soname)(object)))
         return true;
   return false;
}

static void report_unmatched(const HChar *option, XArray *patterns, const HChar *what)
{
   for (Word i = 0; patterns && i < VG_(sizeXA)(patterns); i++) {
      const Pattern *pattern = VG_(indexXA)(patterns, i);
      if (!pattern->matched)
         not_checked("%s=%s matched no %s", option, pattern->text, what);
   }
}

void blind_spots_report(void)
{
   /* The core's own figure, which it does not export. */
   enum { MOST_ERROR_CONTEXTS = 1000 };
   static const HChar function[] = "function that was called; it may be inlined, or lack a symbol";
   if (!has_called_exit && !met_unknown_instruction)
      not_checked("the rest of the run, which a signal ended");
   if (VG_(clo_error_limit)
           && errors_shown(ERROR_RACE) + errors_shown(ERROR_ANNOTATION) + errors_shown(ERROR_PURITY)
                    + errors_shown(ERROR_COMMUTATIVITY)
                 >= MOST_ERROR_CONTEXTS)
      not_checked(
         "what came after the first 1,000 reports, where Valgrind stops; use --error-limit=no");
   if (loans_gave_wrong_order())
      not_checked(
         "further races of a task that was started under a lock, and then raced with an earlier "
         "section of it: from there on it was taken to follow that section");
   if (history_tally_was_read_late()) /* RULE_UNREAD_COUNT */
      not_checked("what tasks did between adding to an atomic counter and another task's read of "
                  "it, since 250,000 such additions had gone unread before");
   if (errors_in_forked_child())
      return;
   report_unmatched("--spawn-fn", options.spawn_functions, function);
   report_unmatched("--task-fn", options.task_functions, function);
   report_unmatched("--sync-fn", options.sync_functions, function);
   report_unmatched("--ignore-fn", options.ignored_functions, function);
   report_unmatched("--ignore-obj", options.ignored_objects, "file whose code ran");
   if (checking_enabled && !model.saw_parallelism && has_called_exit)
      not_checked(
         "the run had no parallelism: no task, thread or OpenMP team of more than one was seen");
   else if (!checking_enabled && !preload_has_started && has_dynamic_linker())
      not_checked("anything, since sfgrind's preload was not loaded; the program may not use "
                  "glibc, or have failed to start");
   else if (!checking_enabled && !preload_has_started)
      not_checked("the program is statically linked, so its locks, threads and allocations cannot "
                  "be intercepted");
}
