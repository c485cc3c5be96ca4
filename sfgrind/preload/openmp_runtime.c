/* Finding an OpenMP runtime's own functions.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/library.h"
#include "preload/openmp.h"

static struct {
   Word base;
   Runtime functions;
} copies[MOST_RUNTIME_COPIES];
static unsigned copy_count;

static Runtime look_up(Word code, bool is_libomp)
{
   void *library = library_of(code);
   return (Runtime){(void *)library_symbol(library, "omp_get_thread_num"),
                    (void *)library_symbol(library, "omp_get_num_threads"),
                    (void *)library_symbol(library, "omp_in_final"),
                    (void *)library_symbol(library, "omp_get_schedule"), is_libomp};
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
