/* What the front ends for libgomp and libomp share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PRELOAD_OPENMP_H
#define SFGRIND_PRELOAD_OPENMP_H

#include "model/locks/lock_mode.h"
#include "model/omp_terms.h"
#include "preload/wrap.h"

#pragma GCC visibility push(hidden)

typedef struct {
   /* A runtime's entry points call one another; only the program's own calls are events. */
   bool in_runtime;
   bool loop_is_dynamic, runs_serially;
   bool in_cancellable_barrier, in_league; /* kept for libomp alone */
   unsigned doacross_dimensions, locks_held, unlocks, tasks_deferred, tasks_nested;
} OpenmpThread;

extern PER_THREAD OpenmpThread openmp;

enum { TEAM_SIZE_DIGITS = 3, DEFAULT_TEAM_COUNT = 2, MOST_RUNTIME_COPIES = 16 };

/* In decimal. */
const char *default_team_size(void);

/* Functions of one copy of a runtime; a process may hold several. */
typedef struct {
   int (*thread_number)(void);
   int (*team_size)(void);
   int (*in_final)(void);
   void (*get_schedule)(int *kind, int *chunk);
   bool is_libomp;
} Runtime;

/* The first call for a copy takes the dynamic linker's lock, so no worker may be the one to make
 * it: the region may be in a library's constructor. */
const Runtime *runtime_at(Word code);

INLINE const Runtime *runtime_of(const Call *call)
{
   return runtime_at(call->original.nraddr);
}

enum {
   SCHEDULE_RUNTIME,
   SCHEDULE_STATIC,
   SCHEDULE_DYNAMIC,
   SCHEDULE_GUIDED,
   SCHEDULE_AUTO,
   SCHEDULE_MASK = 0xFF
};

/* What schedule(runtime) stands for at present. */
bool runtime_schedule_is_dynamic(const Call *call);

Word invoke_runtime(const Call *call);

/* Like WRAP, for a handler that is to see only the program's own calls. */
#define WRAP_ENTRY(soname, name, outcome) \
   WRAP(soname, name, openmp.in_runtime ? invoke(call) : (outcome))
#define WRAP_GOMP(name, outcome) WRAP_ENTRY(LIBGOMP, name, outcome)
#define WRAP_KMP(name, outcome) WRAP_ENTRY(LIBOMP, name, outcome) WRAP_ENTRY(LIBIOMP, name, outcome)
/* For an entry point of gcc's that needs the same on both runtimes. */
#define WRAP_BOTH(name, outcome) WRAP_GOMP(name, outcome) WRAP_KMP(name, outcome)

/* A task's body runs below the dead frames that it may have been handed. */
#define STEP_BELOW_DEAD_FRAMES(start) \
   do { \
      Word dead = (start), here = (Word)__builtin_dwarf_cfa(); \
      if (dead && dead < here) { \
         __asm__ volatile("" : : "r"(__builtin_alloca(here - dead))); \
         request(REQUEST_OMP_TASK_MOVED); \
      } \
   } while (0)

Word call_then_tell(const Call *call, PreloadRequest event);
Word tell_then_call_runtime(const Call *call, PreloadRequest event);

Word enter_lock(const Call *call, Word key, LockMode mode);
Word leave_lock(const Call *call, Word key);

/* Acts on a Spread that the tool has asked for. */
void spread(Word how);
void begin_chunk(ChunkKind kind, Word first);
/* Gives the thread that the tool prefers for this single construct the time to claim it. */
void await_single(void);
Word start_single(const Call *call);

Word post_iteration(const Call *call, const Word *iteration);
Word await_iteration(const Call *call, const Word *iteration);

#pragma GCC visibility pop

#endif
