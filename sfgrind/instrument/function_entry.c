/* Functions that need no wrapper: it is enough to see them entered.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "instrument/function_entry.h"
#include "analysis/callee.h"
#include "events/job_call.h"
#include "events/mpi_requests.h"
#include "events/named_call.h"
#include "instrument/access.h"
#include "instrument/atomic_access.h"
#include "instrument/emit.h"
#include "instrument/openmp_entry.h"
#include "instrument/tbb_entry.h"
#include "process/thread.h"
#include "tool/options.h"

static const HChar *const number_tests[] = {"omp_get_ancestor_thread_num*", "__kmpc_master",
                                            "__kmpc_master@*", "__kmpc_masked*", NULL};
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

void instrument_function_entry(IRSB *out, Addr ip)
{
   const HChar *found;
   if (!VG_(get_fnname_if_entry)(VG_(current_DiEpoch)(), ip, &found))
      return;
   HChar *name = VG_(strdup)("function", found);
   bool gives_number =
      callee_named(name)->role == ROLE_THREAD_NUMBER || matches_any(number_tests, name);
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
   JobFunction *job = is_whole && !syncs && !spawns ? job_function_named(name) : NULL;
   if (syncs || spawns || job)
      addStmtToIRSB(out, IRStmt_Put(GUEST_OFFSET(RIP), emit_word(ip)));
   if (syncs)
      EMIT_CALL(out, named_call_sync, mkIRExprVec_0(), NULL);
   else if (spawns)
      EMIT_CALL(out, named_call_spawn, mkIRExprVec_0(), NULL);
   else if (job)
      EMIT_CALL(out, job_call_begin, mkIRExprVec_1(emit_pointer(job)), NULL);
   name[VG_(strcspn)(name, "@.")] = 0;
   instrument_openmp_entry(out, ip, name);
   tbb_note_function(ip, name);
   mpi_note_function(name);
   VG_(free)(name);
}
