/* Functions that need no wrapper: it is enough to see them entered.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "instrument/function_entry.h"
#include "client/thread.h"
#include "errors/notes.h"
#include "events/named_call.h"
#include "instrument/access.h"
#include "instrument/atomic_access.h"
#include "instrument/emit.h"
#include "tool/options.h"

static const HChar *const thread_numbers[] = {"omp_get_thread_num",
                                              "omp_get_thread_num_",
                                              "omp_get_thread_num@*",
                                              "omp_get_ancestor_thread_num*",
                                              "__kmpc_task_reduction_get_th_data",
                                              NULL};
static const HChar *const thread_storage[] = {"__tls_get_addr",
                                              "*pthread_getspecific*",
                                              "pthread_self",
                                              "gettid",
                                              "sched_getcpu",
                                              "pthread_self@*",
                                              "tss_get*",
                                              "g_private_get",
                                              "__kmpc_threadprivate*",
                                              NULL};

static const HChar *const runtime_entries[] = {"GOMP_*", "GOACC_*", "__kmpc_*", "__tgt_target*",
                                               NULL};
static const HChar *const region_entries[] = {"GOMP_parallel*", "GOMP_task", "__kmpc_fork_call",
                                              NULL};
/* Wrapped, reported through OMPT, or without effect on the order of tasks. */
static const HChar *const modelled_entries[] = {"GOMP_alloc",
                                                "GOMP_free",
                                                "GOMP_atomic_*",
                                                "GOMP_barrier*",
                                                "GOMP_cancel*",
                                                "GOMP_critical_*",
                                                "GOMP_doacross_*",
                                                "GOMP_error",
                                                "GOMP_warning",
                                                "GOMP_loop_*",
                                                "GOMP_offload_*",
                                                "GOMP_ordered_*",
                                                "GOMP_parallel*",
                                                "GOMP_PLUGIN_*",
                                                "GOMP_scope_start",
                                                "GOMP_sections*",
                                                "GOMP_single_*",
                                                "GOMP_target",
                                                "GOMP_target_ext",
                                                "GOMP_target_data*",
                                                "GOMP_target_end_data",
                                                "GOMP_target_update*",
                                                "GOMP_target_enter_exit_data",
                                                "GOMP_task",
                                                "GOMP_task_reduction_remap",
                                                "GOMP_taskgroup_*",
                                                "GOMP_taskloop*",
                                                "GOMP_taskwait",
                                                "GOMP_taskwait_depend*",
                                                "GOMP_taskyield",
                                                "GOMP_teams4",
                                                "GOMP_teams_reg",
                                                "GOMP_workshare_task_reduction_unregister",
                                                "__kmpc_*alloc*",
                                                "__kmpc_atomic_*",
                                                "__kmpc_barrier*",
                                                "__kmpc_begin",
                                                "__kmpc_bound_*",
                                                "__kmpc_cancel*",
                                                "__kmpc_copyprivate",
                                                "__kmpc_critical*",
                                                "__kmpc_*dispatch_*",
                                                "__kmpc_doacross_*",
                                                "__kmpc_end*",
                                                "__kmpc_error",
                                                "__kmpc_flush",
                                                "__kmpc_*_static_*",
                                                "__kmpc_for_collapsed_init",
                                                "__kmpc_fork_*",
                                                "__kmpc_free",
                                                "__kmpc_get_*",
                                                "__kmpc_global_*",
                                                "__kmpc_in_parallel",
                                                "__kmpc_*_lock*",
                                                "__kmpc_masked",
                                                "__kmpc_master",
                                                "__kmpc_ok_to_fork",
                                                "__kmpc_omp_*",
                                                "__kmpc_ordered",
                                                "__kmpc_pause_resource",
                                                "__kmpc_proxy_task_*",
                                                "__kmpc_p*_num_*",
                                                "__kmpc_push_*",
                                                "__kmpc_reduce*",
                                                "__kmpc_scope",
                                                "__kmpc_sections_*",
                                                "__kmpc_serialized_parallel",
                                                "__kmpc_set_*",
                                                "__kmpc_single",
                                                "__kmpc_task*",
                                                "__kmpc_threadprivate*",
                                                NULL};

/* A function is translated when it is first called. */
static void note_runtime_entry(Addr ip, const HChar *name)
{
   if (code_class(ip) == CODE_RUNTIME) {
      if (!matches_any(modelled_entries, name))
         not_checked("the program calls %s, for which sfgrind has no model", name);
   } else if (matches_any(region_entries, name) && checking_enabled) {
      not_checked("the OpenMP runtime is statically linked or unknown, so %s cannot be intercepted",
                  name);
      checking_enabled = false;
   }
}

void instrument_function_entry(IRSB *out, Addr ip)
{
   const HChar *found;
   if (!VG_(get_fnname_if_entry)(VG_(current_DiEpoch)(), ip, &found))
      return;
   HChar *name = VG_(strdup)("function", found);
   bool gives_number = matches_any(thread_numbers, name);
   if (gives_number || matches_any(thread_storage, name)) {
      IRExpr *return_address = emit_load(out, emit_register(out, GUEST_OFFSET(RSP)));
      EMIT_CALL(out, access_thread_identity, mkIRExprVec_2(return_address, emit_word(gives_number)),
                NULL);
   }
   if (VG_(string_match)("__kmpc_flush*", name))
      EMIT_CALL(out, access_fence, mkIRExprVec_0(), NULL);
   /* Parts that the compiler split off are jumped to, not called. */
   bool is_whole =
      code_class(ip) != CODE_RUNTIME && !VG_(strstr)(name, ".cold") && !VG_(strstr)(name, ".part.");
   bool syncs = is_whole && patterns_match(options.sync_functions, name);
   bool spawns = is_whole && patterns_match(options.spawn_functions, name);
   if (syncs || spawns)
      addStmtToIRSB(out, IRStmt_Put(GUEST_OFFSET(RIP), emit_word(ip)));
   if (syncs)
      EMIT_CALL(out, named_call_sync, mkIRExprVec_0(), NULL);
   else if (spawns)
      EMIT_CALL(out, named_call_spawn, mkIRExprVec_0(), NULL);
   name[VG_(strcspn)(name, "@")] = 0;
   if (matches_any(runtime_entries, name) && !VG_(string_match)("vgpreload_*", code_object(ip)))
      note_runtime_entry(ip, name);
   VG_(free)(name);
}
