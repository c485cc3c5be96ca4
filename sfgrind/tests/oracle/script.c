/* Loads a script, and makes each access with one instruction where there is one of its size.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "script.h"

#include <sfgrind.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

Script script_load(int argc, char **argv)
{
   char *contents = NULL;
   gsize size = 0;
   if (argc != 2 || !g_file_get_contents(argv[1], &contents, &size, NULL)) {
      g_printerr("usage: %s SCRIPT, as the oracle writes it\n", argv[0]);
      exit(EXIT_FAILURE);
   }
   Script script = {(Step *)contents, (Step *)contents + size / sizeof(Step), NULL};
   gsize programs = 0;
   for (const Step *step = script.steps; step < script.end; step++)
      programs += step->kind == STEP_PROGRAM;
   script.arena = mmap(NULL, programs * WINDOW_BYTES, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   g_assert(script.arena != MAP_FAILED);
   VALGRIND_PRINTF(LOG_ARENA "%p\n", (void *)script.arena);
   return script;
}

typedef guint64 Vector16 __attribute__((vector_size(16)));
typedef guint64 Vector32 __attribute__((vector_size(32)));

/* A load's value is kept, because Valgrind drops a load that nothing uses. */
#define DEFINE_ACCESS(name, Type, instructions) \
   static __attribute__((target(instructions))) void name(StepKind kind, char *address) \
   { \
      typedef Type Unaligned __attribute__((aligned(1), may_alias)); \
      volatile Unaligned *place = (Unaligned *)address; \
      volatile Type value = {1}; \
      if (kind == STEP_READ) \
         value = *place; \
      else if (kind == STEP_WRITE) \
         *place = value; \
      else \
         *place += value; \
   }

DEFINE_ACCESS(access_1, guint8, "sse2")
DEFINE_ACCESS(access_2, guint16, "sse2")
DEFINE_ACCESS(access_4, guint32, "sse2")
DEFINE_ACCESS(access_8, guint64, "sse2")
DEFINE_ACCESS(access_16, Vector16, "sse2")
DEFINE_ACCESS(access_32, Vector32, "avx2")

static void access_by_copy(const Step *step, char *address)
{
   void *(*volatile copy)(void *, const void *, size_t) = memcpy;
   char buffer[MAX_ACCESS_BYTES] = {1};
   if (step->kind != STEP_WRITE)
      copy(buffer, address, step->size);
   if (step->kind != STEP_READ)
      copy(address, buffer, step->size);
}

void script_access(const Step *step, char *window)
{
   static void (*const by_size[MAX_ACCESS_BYTES + 1])(StepKind, char *) = {
      [1] = access_1, [2] = access_2,   [4] = access_4,
      [8] = access_8, [16] = access_16, [32] = access_32};
   if (by_size[step->size] && (step->size < 32 || __builtin_cpu_supports("avx2")))
      by_size[step->size](step->kind, window + step->offset);
   else
      access_by_copy(step, window + step->offset);
}
