/* libtbb's entry points, by their mangled names, so that a new overload is not taken for a known
 * one. A function is translated when it is first called.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "instrument/tbb_entry.h"
#include "process/code.h"
#include "verdict/unknown_runtime.h"

// clang-format off
/* Up to oneTBB 2023.1, after tbb::detail::r1. Each is wrapped, or orders nothing. The pattern stands
 * for the notes to a profiler. The wait for an arena to be empty is left out: it has no model. */
static const HChar *const modelled[] = {
   "*itt_*", "28abort_bounded_queue_monitorsEPNS1_18concurrent_monitorE",
   "7acquireERNS0_2d116queuing_rw_mutexERNS3_11scoped_lockEb",
   "7acquireERNS0_2d19rtm_mutexERNS3_11scoped_lockEb",
   "14acquire_readerERNS0_2d112rtm_rw_mutexERNS3_11scoped_lockEb",
   "14acquire_writerERNS0_2d112rtm_rw_mutexERNS3_11scoped_lockEb",
   "8allocateERPNS0_2d117small_object_poolEm",
   "8allocateERPNS0_2d117small_object_poolEmRKNS2_14execution_dataE",
   "26allocate_bounded_queue_repEm", "20allocate_interleavedEmPKimm", "15allocate_memoryEm",
   "17assertion_failureEPKciS3_S3_", "6attachERNS0_2d115task_arena_baseE",
   "22cache_aligned_allocateEm", "24cache_aligned_deallocateEPv", "15cache_line_sizeEv",
   "22cancel_group_executionERNS0_2d118task_group_contextE",
   "19capture_fp_settingsERNS0_2d118task_group_contextE",
   "31constraints_default_concurrencyERKNS0_2d111constraintsEl",
   "28constraints_threads_per_coreERKNS0_2d111constraintsEl",
   "9constructERNS0_2d116queuing_rw_mutexE", "15core_type_countEl",
   "6createERNS0_2d114global_controlE", "15current_contextEv", "21current_suspend_pointEv",
   "16current_task_ptrEv", "10deallocateERNS0_2d117small_object_poolEPvm",
   "10deallocateERNS0_2d117small_object_poolEPvmRKNS2_14execution_dataE",
   "28deallocate_bounded_queue_repEPhm", "22deallocate_interleavedEPvm", "17deallocate_memoryEPv",
   "7destroyERNS0_2d114global_controlE", "7destroyERNS0_2d118task_group_contextE",
   "9downgradeERNS0_2d112rtm_rw_mutex11scoped_lockE",
   "19downgrade_to_readerERNS0_2d116queuing_rw_mutex11scoped_lockE",
   "7enqueueERNS0_2d14taskEPNS2_15task_arena_baseE",
   "7enqueueERNS0_2d14taskERNS2_18task_group_contextEPNS2_15task_arena_baseE",
   "20enter_parallel_phaseEPNS0_2d115task_arena_baseEm",
   "7executeERNS0_2d115task_arena_baseERNS2_13delegate_baseE",
   "16execute_and_waitERNS0_2d14taskERNS2_18task_group_contextERNS2_12wait_contextES6_",
   "14execution_slotEPKNS0_2d114execution_dataE", "14execution_slotERKNS0_2d115task_arena_baseE",
   "19exit_parallel_phaseEPNS0_2d115task_arena_baseEm", "22fill_core_type_indicesEPil",
   "17fill_numa_indicesEPi", "8finalizeERNS0_2d121task_scheduler_handleEl",
   "3getERNS0_2d121task_scheduler_handleE", "21get_assertion_handlerEv",
   "27get_thread_reference_vertexEPNS0_2d126wait_tree_vertex_interfaceE",
   "27global_control_active_valueEi", "10initializeERNS0_2d115task_arena_baseE",
   "10initializeERNS0_2d118task_group_contextE",
   "28is_group_execution_cancelledERNS0_2d118task_group_contextE", "17is_tbbmalloc_usedEv",
   "9is_writerERKNS0_2d116queuing_rw_mutex11scoped_lockE",
   "20isolate_within_arenaERNS0_2d113delegate_baseEl",
   "15max_concurrencyEPKNS0_2d115task_arena_baseE",
   "28notify_bounded_queue_monitorEPNS1_18concurrent_monitorEmm", "17notify_by_addressEPvm",
   "21notify_by_address_allEPv", "21notify_by_address_oneEPv", "14notify_waitersEm",
   "24numa_default_concurrencyEi", "15numa_node_countEv",
   "7observeERNS0_2d123task_scheduler_observerEb",
   "17parallel_pipelineERNS0_2d118task_group_contextEmRKNS2_11filter_nodeE",
   "7releaseERNS0_2d112rtm_rw_mutex11scoped_lockE",
   "7releaseERNS0_2d116queuing_rw_mutex11scoped_lockE", "7releaseERNS0_2d19rtm_mutex11scoped_lockE",
   "5resetERNS0_2d118task_group_contextE", "6resumeEPNS1_18suspend_point_typeE",
   "21set_assertion_handlerEPFvPKciS3_S3_E", "16set_end_of_inputERNS0_2d111base_filterE",
   "5spawnERNS0_2d14taskERNS2_18task_group_contextE",
   "5spawnERNS0_2d14taskERNS2_18task_group_contextEt",
   "6submitERNS0_2d14taskERNS2_18task_group_contextEPNS1_5arenaEm",
   "7suspendEPFvPvPNS1_18suspend_point_typeEES2_", "9terminateERNS0_2d115task_arena_baseE",
   "15throw_exceptionENS0_2d012exception_idE",
   "11try_acquireERNS0_2d116queuing_rw_mutexERNS3_11scoped_lockEb",
   "11try_acquireERNS0_2d19rtm_mutexERNS3_11scoped_lockE",
   "18try_acquire_readerERNS0_2d112rtm_rw_mutexERNS3_11scoped_lockE",
   "18try_acquire_writerERNS0_2d112rtm_rw_mutexERNS3_11scoped_lockE",
   "7upgradeERNS0_2d112rtm_rw_mutex11scoped_lockE",
   "17upgrade_to_writerERNS0_2d116queuing_rw_mutex11scoped_lockE",
   "4waitERNS0_2d112wait_contextERNS2_18task_group_contextE",
   "26wait_bounded_queue_monitorEPNS1_18concurrent_monitorEmlRNS0_2d113delegate_baseE",
   "15wait_on_addressEPvRNS0_2d113delegate_baseEm", NULL};
// clang-format on

static bool is_modelled(const HChar *symbol)
{
   static const HChar space[] = "_ZN3tbb6detail2r1";
   return VG_STREQN(sizeof space - 1, symbol, space)
          && matches_any(modelled, symbol + sizeof space - 1);
}

/* A library that has kept its symbols has inner functions in the same namespace. */
static bool is_exported(Addr ip, const HChar *symbol)
{
   const DebugInfo *object = VG_(find_DebugInfo)(VG_(current_DiEpoch)(), ip);
   for (Int i = 0; object && i < VG_(DebugInfo_syms_howmany)(object); i++) {
      const HChar *name;
      Bool is_global;
      VG_(DebugInfo_syms_getidx)(object, i, NULL, NULL, &name, NULL, NULL, NULL, &is_global);
      if (is_global && VG_STREQ(name, symbol))
         return true;
   }
   return false;
}

void tbb_note_function(Addr ip, const HChar *name)
{
   const HChar *symbol;
   if (VG_(string_match)("libtbb*.so.12*", code_object(ip))
           && VG_(get_fnname_raw)(VG_(current_DiEpoch)(), ip, &symbol)
                                  && VG_(string_match)("_ZN3tbb*", symbol) && !is_modelled(symbol)
                                         && is_exported(ip, symbol))
      unknown_runtime_called(name);
}
