/* OpenMP's entry points. A function is translated when it is first called.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "instrument/openmp_entry.h"
#include "analysis/origins.h"
#include "errors/notes.h"
#include "events/openmp_requests.h"
#include "instrument/emit.h"
#include "instrument/openmp_names.h"
#include "model/admission.h"
#include "process/thread.h"
#include "verdict/unknown_runtime.h"

static const HChar *const entries[] = {"GOMP_*", "GOACC_*", "__kmpc_*", "__tgt_target*", NULL};
static const HChar *const forks[] = {"GOMP_parallel*", "GOMP_task",       "GOMP_teams_reg",
                                     "__kmpc_fork_*",  "__kmpc_omp_task", NULL};
/* All that shows of a static loop that gcc has inlined is that it asks for the team's size. */
static const HChar *const loops[] = {
   "omp_get_num_threads",      "omp_get_num_threads_",   "GOMP_loop_*",
   "__kmpc_for_static_init_*", "__kmpc_dispatch_next_*", NULL};

static bool libomp_has_forked;

/* By its soname, since libomp may be installed under libgomp's name. */
static bool is_in_libgomp(Addr ip)
{
   const DebugInfo *object = VG_(find_DebugInfo)(VG_(current_DiEpoch)(), ip);
   return object && VG_(string_match)("libgomp*", VG_(DebugInfo_get_soname)(object));
}

static void note_fork(Addr ip, const HChar *name)
{
   if (code_class(ip) == CODE_RUNTIME) {
      libomp_has_forked |= !is_in_libgomp(ip);
   } else if (checking_enabled) {
      not_checked("the OpenMP runtime is statically linked or unknown, so %s cannot be intercepted",
                  name);
      checking_enabled = false;
   }
}

void instrument_openmp_entry(IRSB *out, Addr ip, const HChar *name)
{
   if (engine_runs_teams_of_one() && matches_any(loops, name))
      EMIT_CALL(out, openmp_note_worksharing, mkIRExprVec_0(), NULL);
   /* A name with parameters is that of a C++ function inside libomp. */
   if (!matches_any(entries, name)
       || VG_(strchr)(name, '(') || VG_(string_match)("vgpreload_*", code_object(ip)))
      return;
   if (matches_any(forks, name))
      note_fork(ip, name);
   /* OMPT does not tell a region's function. */
   if (!VG_(strcmp)(name, "__kmpc_fork_call"))
      EMIT_CALL(out, origins_note_region, mkIRExprVec_1(emit_register(out, GUEST_OFFSET(RDX))),
                NULL);
   if (checking_enabled && !openmp_name_is_modelled(name))
      unknown_runtime_called(name);
}

void openmp_entries_report_unseen(void)
{
   if (libomp_has_forked && checking_enabled && !openmp_tool_has_started())
      not_checked("OpenMP's regions and tasks: the program has an OMPT tool of its own, or libomp "
                  "was built without OMPT");
}
