# The tool's sources, headers included, by their paths from the top of the tree.
# SPDX-License-Identifier: GPL-2.0-or-later

# Portable C, which the unit tests also link.
core_sources = \
   sfgrind/port/id_pool.c \
   sfgrind/port/id_pool.h \
   sfgrind/port/port.h \
   sfgrind/model/annotation.c \
   sfgrind/model/annotation.h \
   sfgrind/model/dependence.c \
   sfgrind/model/dependence.h \
   sfgrind/model/edge.c \
   sfgrind/model/edge.h \
   sfgrind/model/lock.c \
   sfgrind/model/lock.h \
   sfgrind/model/lock_mode.h \
   sfgrind/model/model.h \
   sfgrind/model/omp_task.c \
   sfgrind/model/omp_task.h \
   sfgrind/model/omp_terms.h \
   sfgrind/model/openmp.c \
   sfgrind/model/openmp.h \
   sfgrind/model/operation.c \
   sfgrind/model/operation.h \
   sfgrind/model/pool.c \
   sfgrind/model/pool.h \
   sfgrind/model/purity.c \
   sfgrind/model/purity.h \
   sfgrind/model/scope.c \
   sfgrind/model/scope.h \
   sfgrind/model/strand.c \
   sfgrind/model/strand.h \
   sfgrind/model/sync_object.c \
   sfgrind/model/sync_object.h \
   sfgrind/model/task.c \
   sfgrind/model/task.h \
   sfgrind/model/thread_bound.c \
   sfgrind/model/thread_bound.h \
   sfgrind/model/worksharing.c \
   sfgrind/model/worksharing.h \
   sfgrind/order/auto.c \
   sfgrind/order/clock.c \
   sfgrind/order/clock.h \
   sfgrind/order/engine.h \
   sfgrind/history/atomic.c \
   sfgrind/history/atomic.h \
   sfgrind/history/cache.c \
   sfgrind/history/cache.h \
   sfgrind/history/check.c \
   sfgrind/history/check.h \
   sfgrind/history/crowd.c \
   sfgrind/history/crowd.h \
   sfgrind/history/history.c \
   sfgrind/history/history.h \
   sfgrind/history/line.c \
   sfgrind/history/line.h \
   sfgrind/history/mask.h \
   sfgrind/history/record.c \
   sfgrind/history/record.h \
   sfgrind/history/scatter.c \
   sfgrind/history/scatter.h

# All that calls Valgrind.
tool_sources = \
   sfgrind/tool/access.c \
   sfgrind/tool/access.h \
   sfgrind/tool/code.c \
   sfgrind/tool/code.h \
   sfgrind/tool/dataflow.c \
   sfgrind/tool/dataflow.h \
   sfgrind/tool/describe.c \
   sfgrind/tool/describe.h \
   sfgrind/tool/emit.h \
   sfgrind/tool/errors.c \
   sfgrind/tool/errors.h \
   sfgrind/tool/explain.c \
   sfgrind/tool/explain.h \
   sfgrind/tool/function_entry.c \
   sfgrind/tool/function_entry.h \
   sfgrind/tool/heap.c \
   sfgrind/tool/heap.h \
   sfgrind/tool/instruction.c \
   sfgrind/tool/instruction.h \
   sfgrind/tool/instrument.c \
   sfgrind/tool/instrument.h \
   sfgrind/tool/main.c \
   sfgrind/tool/memory.c \
   sfgrind/tool/memory.h \
   sfgrind/tool/monitor.c \
   sfgrind/tool/monitor.h \
   sfgrind/tool/named_call.c \
   sfgrind/tool/named_call.h \
   sfgrind/tool/openmp_requests.c \
   sfgrind/tool/options.c \
   sfgrind/tool/options.h \
   sfgrind/tool/port.c \
   sfgrind/tool/port.h \
   sfgrind/tool/preload_requests.c \
   sfgrind/tool/purity.c \
   sfgrind/tool/purity.h \
   sfgrind/tool/race.c \
   sfgrind/tool/race.h \
   sfgrind/tool/requests.c \
   sfgrind/tool/requests.h \
   sfgrind/tool/silence.c \
   sfgrind/tool/silence.h \
   sfgrind/tool/site.c \
   sfgrind/tool/site.h \
   sfgrind/tool/source_atomics.c \
   sfgrind/tool/source_atomics.h \
   sfgrind/tool/stack.c \
   sfgrind/tool/stack.h \
   sfgrind/tool/summary.c \
   sfgrind/tool/summary.h \
   sfgrind/tool/system_call.c \
   sfgrind/tool/system_call.h \
   sfgrind/tool/thread.c \
   sfgrind/tool/thread.h \
   sfgrind/tool/valgrind_api.h \
   sfgrind/tool/widen.c \
   sfgrind/tool/widen.h

# Runs inside the client.
preload_sources = \
   sfgrind/preload/glib.c \
   sfgrind/preload/gomp.h \
   sfgrind/preload/gomp_library.c \
   sfgrind/preload/gomp_region.c \
   sfgrind/preload/gomp_task.c \
   sfgrind/preload/gomp_work.c \
   sfgrind/preload/kmp.c \
   sfgrind/preload/libc.c \
   sfgrind/preload/locks.h \
   sfgrind/preload/ompt.c \
   sfgrind/preload/ompt.h \
   sfgrind/preload/openmp.c \
   sfgrind/preload/openmp.h \
   sfgrind/preload/pthread.c \
   sfgrind/preload/requests.h \
   sfgrind/preload/start.c \
   sfgrind/preload/strings.c \
   sfgrind/preload/wrap.h
