/* Finding an OpenMP runtime's own functions.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#include "preload/openmp.h"

#include <dlfcn.h>

#pragma weak dladdr
#pragma weak dlopen
#pragma weak dlsym

static struct {
   Word base;
   Runtime functions;
} copies[MOST_RUNTIME_COPIES];
static unsigned copy_count;

static Runtime look_up(Word code, bool is_libomp)
{
   Dl_info object;
   dladdr((void *)code, &object);
   void *library = dlopen(object.dli_fname, RTLD_LAZY | RTLD_NOLOAD);
   return (Runtime){dlsym(library, "omp_get_thread_num"), dlsym(library, "omp_get_num_threads"),
                    dlsym(library, "omp_in_final"), dlsym(library, "omp_get_schedule"), is_libomp};
}

const Runtime *runtime_at(Word code)
{
   Word base = request1(REQUEST_RUNTIME_BASE, code);
   for (unsigned i = 0; i < MOST_RUNTIME_COPIES; i++)
      if (__atomic_load_n(&copies[i].base, __ATOMIC_ACQUIRE) == base && base)
         return &copies[i].functions;
   unsigned index = __atomic_fetch_add(&copy_count, 1, __ATOMIC_RELAXED) % MOST_RUNTIME_COPIES;
   copies[index].functions = look_up(code, !request1(REQUEST_IS_LIBGOMP, code));
   __atomic_store_n(&copies[index].base, base, __ATOMIC_RELEASE);
   return &copies[index].functions;
}

/* libgomp takes "auto" for static, and libomp for guided. */
bool runtime_schedule_is_dynamic(const Call *call)
{
   const Runtime *runtime = runtime_of(call);
   int kind, chunk;
   runtime->get_schedule(&kind, &chunk);
   kind &= SCHEDULE_MASK;
   return kind == SCHEDULE_AUTO ? runtime->is_libomp : kind != SCHEDULE_STATIC;
}
