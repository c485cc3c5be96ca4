/* Classes of code.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "process/code.h"
#include "process/objects.h"

enum { CACHED_CLASSES = 1 << 12 };

static const HChar *const templates[] = {"_ZNSt*",         "_ZNKSt*",         "_ZSt*",
                                         "_ZN9__gnu_cxx*", "_ZNK9__gnu_cxx*", NULL};

/* What these take from the heap and give back is their caller's. */
static const HChar *const runtime_allocators[] = {
   "_ZN3tbb6detail2r1*allocate_memory*", "_ZN3tbb6detail2r1*cache_aligned_*allocateE*", NULL};

static struct {
   Addr ip;
   CodeClass class;
} cached[CACHED_CLASSES];

static const HChar *base_name(const HChar *path)
{
   const HChar *slash = VG_(strrchr)(path, '/');
   return slash ? slash + 1 : path;
}

const HChar *code_object(Addr ip)
{
   const NSegment *segment = VG_(am_find_nsegment)(ip);
   const HChar *path = segment ? VG_(am_get_filename)(segment) : NULL;
   return path ? base_name(path) : "";
}

static CodeClass classify(Addr ip)
{
   CodeClass class = object_class(code_object(ip));
   const HChar *function;
   if (code_is_library(class) || !VG_(get_fnname_raw)(VG_(current_DiEpoch)(), ip, &function))
      return class;
   /* The preload's replacements, unlike its wrappers, stand in for libc. */
   if (class == CODE_RUNTIME)
      return VG_(string_match)("_vgr*", function)         ? CODE_SYSTEM
              : matches_any(runtime_allocators, function) ? CODE_LIBRARY
                                                          : CODE_RUNTIME;
   /* A C++ library that is linked in guards its local statics as the shared one does. */
   if (VG_(string_match)("__cxa_guard_*", function))
      return CODE_RUNTIME;
   return matches_any(templates, function)
          && !VG_(strstr)(function, "_omp_fn") ? CODE_TEMPLATE : CODE_USER;
}

CodeClass code_class(Addr ip)
{
   size_t index = (ip ^ ip >> 12) % CACHED_CLASSES;
   if (cached[index].ip != ip) {
      cached[index].ip = ip;
      cached[index].class = classify(ip);
   }
   return cached[index].class;
}

static bool is_preloaded(Addr ip)
{
   return code_class(ip) >= CODE_SYSTEM
          && VG_STREQN(sizeof "vgpreload_" - 1, "vgpreload_", code_object(ip));
}

Addr code_outside_preload(ExeContext *stack)
{
   const Addr *ips = VG_(get_ExeContext_StackTrace)(stack);
   Int count = VG_(get_ExeContext_n_ips)(stack), i = 0;
   /* Only the first may be a wrapper's: any later one is the caller. */
   while (i < count && is_preloaded(ips[i]) && (!i || code_class(ips[i]) == CODE_SYSTEM))
      i++;
   return i < count ? ips[i] : 0;
}

bool code_is_task_runner(Addr ip)
{
   const HChar *function;
   return VG_(get_fnname_raw)(VG_(current_DiEpoch)(), ip, &function)
                              && VG_(strstr)(function, "sfgrind_run_task_");
}

CodeClass data_class(Addr address)
{
   const HChar *name = code_object(address);
   if (!*name && VG_(DebugInfo_sect_kind)(&name, address) == Vg_SectUnknown)
      return CODE_USER;
   return object_class(base_name(name));
}

void code_mappings_changed(void)
{
   VG_(memset)(cached, 0, sizeof cached);
   objects_changed();
}

bool code_is_prebuilt(Addr ip)
{
   UInt line;
   return code_class(ip) == CODE_USER
          && VG_(string_match)("*.so*", code_object(ip))
                 && !VG_(get_linenum)(VG_(current_DiEpoch)(), ip, &line);
}

/* Valgrind numbers its allocators from 10000 on, and ours have no number. */
bool code_is_allocator(Addr ip)
{
   const HChar *function;
   return is_preloaded(ip)
          && VG_(get_fnname_raw)(VG_(current_DiEpoch)(), ip, &function)
                                 && VG_(string_match)("_vgr10*", function);
}
