/* The table of engines, and the report on a program outside the chosen one's class.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/errors.h"
#include "errors/notes.h"
#include "history/access_sets.h"
#include "history/history.h"
#include "model/admission.h"
#include "port/host.h"
#include "process/thread.h"
#include "tool/options.h"

const Engine *const engines[] = {&auto_engine, &sf_order_engine, &spd3_engine,   &esp_bags_engine,
                                 &depa_engine, &eospg_engine,    &tardis_engine, NULL};

static const HChar *const construct_names[CONSTRUCTS] = {
   [CONSTRUCT_SPAWN] = "a spawn or a finish",
   [CONSTRUCT_ASYNC] = "an async",
   [CONSTRUCT_ESCAPE] = "an async that outlives the nearest sync or finish around it",
   [CONSTRUCT_FUTURE] = "a future",
   [CONSTRUCT_PURE_FUTURE] = "a pure future",
   [CONSTRUCT_SECOND_GET] = "a second get of one future",
   [CONSTRUCT_DEFERRED] = "a deferred task, one that does not run at once",
   [CONSTRUCT_WORKER] = "a second thread",
   [CONSTRUCT_OPENMP] = "OpenMP",
   [CONSTRUCT_TEAM] = "an OpenMP league, or a team of several threads",
   [CONSTRUCT_DEPEND] = "a depend clause that orders two tasks",
   [CONSTRUCT_RACING_GET] = "a get that races with its create",
   [CONSTRUCT_ASYNC_GET] = "a get of an async",
   [CONSTRUCT_DISTANT_ASYNC_GET] = "a get of an async by a task that may outlive its finish",
   [CONSTRUCT_CROSSING] = "joins that do not nest",
   [CONSTRUCT_EARLY_JOIN] = "a join of a task that has not ended",
   [CONSTRUCT_THREAD] = "a thread that does more than run tasks",
   [CONSTRUCT_POOL] = "a thread pool",
   [CONSTRUCT_DETACH] = "a detached task",
   [CONSTRUCT_ORDERED] = "an ordered region or a doacross loop",
   [CONSTRUCT_SIGNAL] = "a wait for a signal, semaphore or barrier",
   [CONSTRUCT_HANDOVER] = "order through a lock, an atomic variable or a pipe"};

void host_refuse(unsigned construct, uint32_t used, Where *left_out)
{
   if (!checking_enabled)
      return;
   if (!left_out)
      access_sets_retire_all();
   checking_enabled = false;
   history_close_fast_path();
   HChar takers[200] = "", *end = takers;
   for (const Engine *const *engine = engines; *engine; engine++)
      if (((*engine)->takes & used) == used)
         end += VG_(sprintf)(end, "%s--engine=%s", end == takers ? "" : " or ", (*engine)->name);
   Report *report = report_begin(ERROR_ENGINE, "%s does not take %s", model.engine->name,
                                 construct_names[construct]);
   if (left_out) {
      report_set_stack(report, left_out);
      report_remark(report, host_stack(), "That order may rule out a race that was found");
   }
   report_remark(report, NULL, "Use %s.%s", takers,
                 construct == CONSTRUCT_HANDOVER ? " With --lock-order=none, locks only exclude."
                                                 : "");
   report_submit(report, construct);
   not_checked("the rest of the run, which is outside the class of --engine=%s",
               model.engine->name);
}
