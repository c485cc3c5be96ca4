/* The command line.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_TOOL_OPTIONS_H
#define SFGRIND_TOOL_OPTIONS_H

#include "model/model.h"
#include "tool/valgrind_api.h"

typedef struct {
   const HChar *text;
   bool matched;
} Pattern;

typedef struct {
   const Engine *engine;
   bool full_history;
   Bool show_possible, group_races, strict, trace_races, rewrite_vectors;
   Int omp_threads, tbb_threads, progress_seconds;
   Long max_memory_mb; /* 0: as much as the machine has */
   const HChar *dag_file, *explain;
   Addr explain_address; /* 0 if `explain` is a name */
   XArray *task_functions, *spawn_functions, *sync_functions, *ignored_functions,
      *ignored_objects; /* of Pattern */
} Options;

extern Options options;
/* Those that --engine names. Ends in NULL. */
extern const Engine *const engines[];

void options_register(void);
/* For the core's own options. The pattern may have * and ?. */
bool command_line_has(const HChar *pattern);

/* A C++ function also matches by its name without the parameters. `patterns` may be NULL. */
bool patterns_match(XArray *patterns, const HChar *name);

#endif
