/* A library is known by its name together with a symbol that it defines, since a user's own may be
 * called libmpi_helpers.so, and Python wheels and MPI installations add suffixes of their own.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "process/objects.h"

typedef struct {
   const HChar *name, *symbol; /* patterns; without a symbol, the name must do */
   CodeClass class;
} Known;

static const Known known[] = {{"ld-linux*.so*", NULL, CODE_RUNTIME},
                              {"ld-2.*.so", NULL, CODE_RUNTIME},
                              {"vgpreload_*.so", NULL, CODE_RUNTIME},
                              {"libgomp*.so*", "GOMP_parallel_start*", CODE_RUNTIME},
                              {"libomp*.so*", "__kmpc_fork_call*", CODE_RUNTIME},
                              {"libiomp*.so*", "__kmpc_fork_call*", CODE_RUNTIME},
                              {"libomptarget*.so*", "__tgt_*", CODE_RUNTIME},
                              {"libmpi*.so*", "PMPI_*", CODE_RUNTIME},
                              {"libmpi*.so*", "pmpi_*", CODE_RUNTIME},
                              {"libmpi*.so*", "ompi_*", CODE_RUNTIME},
                              {"libmpi*.so*", "_ZN3MPI*", CODE_RUNTIME},
                              {"libmpi_usempi*.so*", NULL, CODE_RUNTIME},
                              {"libopen_mpi*.so*", "ompi_*", CODE_RUNTIME},
                              {"libopen-*.so*", "o*_init", CODE_RUNTIME},
                              {"libpmix*.so*", "PMIx_Init", CODE_RUNTIME},
                              {"mca_*.so", "mca_*_component", CODE_RUNTIME},
                              {"libmca_common_*.so*", NULL, CODE_RUNTIME},
                              {"libhwloc*.so*", "hwloc_topology_init", CODE_RUNTIME},
                              {"libuc?.so*", "uc?_*", CODE_RUNTIME},
                              {"libfabric.so*", NULL, CODE_RUNTIME},
                              {"libtbb*.so.12*", NULL, CODE_RUNTIME},
                              {"libtbbbind*.so*", NULL, CODE_RUNTIME},
                              {"libtbbmalloc*.so*", NULL, CODE_RUNTIME},
                              {"libjemalloc*.so*", NULL, CODE_RUNTIME},
                              {"libtcmalloc*.so*", NULL, CODE_RUNTIME},
                              {"libmimalloc*.so*", NULL, CODE_RUNTIME},
                              {"libc.so*", NULL, CODE_SYSTEM},
                              {"libc-2.*.so", NULL, CODE_SYSTEM},
                              {"libm.so*", NULL, CODE_SYSTEM},
                              {"libm-2.*.so", NULL, CODE_SYSTEM},
                              {"libmvec*.so*", "_ZGV*", CODE_SYSTEM},
                              {"libpthread.so*", NULL, CODE_SYSTEM},
                              {"libpthread-2.*.so", NULL, CODE_SYSTEM},
                              {"libdl.so*", NULL, CODE_SYSTEM},
                              {"libdl-2.*.so", NULL, CODE_SYSTEM},
                              {"librt.so*", NULL, CODE_SYSTEM},
                              {"librt-2.*.so", NULL, CODE_SYSTEM},
                              {"libgcc_s*.so*", "_Unwind_Resume*", CODE_SYSTEM},
                              {"libunwind*.so*", "_U*", CODE_SYSTEM},
                              {"libgfortran*.so*", "_gfortran_st_write*", CODE_SYSTEM},
                              {"libquadmath*.so*", "quadmath_snprintf*", CODE_SYSTEM},
                              {"libnss_*.so*", "_nss_*", CODE_SYSTEM},
                              {"libresolv.so*", NULL, CODE_SYSTEM},
                              {"libresolv-2.*.so", NULL, CODE_SYSTEM},
                              {"libstdc++*.so*", "__cxa_throw*", CODE_LIBRARY},
                              {"libc++.so*", NULL, CODE_LIBRARY},
                              {"libc++abi.so*", NULL, CODE_LIBRARY},
                              {"libglib-2.0*.so*", "g_malloc", CODE_LIBRARY}};

static PortMap classes; /* from the address of a name to a class's place in this list */
static CodeClass each_class[] = {CODE_USER, CODE_TEMPLATE, CODE_LIBRARY, CODE_SYSTEM, CODE_RUNTIME};

static const DebugInfo *object_named(const HChar *name)
{
   const DebugInfo *object = VG_(next_DebugInfo)(NULL);
   for (; object; object = VG_(next_DebugInfo)(object)) {
      const HChar *slash = VG_(strrchr)(VG_(DebugInfo_get_filename)(object), '/');
      if (slash && VG_STREQ(slash + 1, name))
         break;
   }
   return object;
}

static bool defines(const DebugInfo *object, const HChar *symbol)
{
   for (Int i = 0; i < VG_(DebugInfo_syms_howmany)(object); i++) {
      const HChar *name, **aliases;
      VG_(DebugInfo_syms_getidx)(object, i, NULL, NULL, &name, &aliases, NULL, NULL, NULL);
      for (; name; name = aliases ? *aliases++ : NULL)
         if (VG_(string_match)(symbol, name))
            return true;
   }
   return false;
}

static CodeClass classify(const HChar *name)
{
   for (const Known *library = known; library < known + SF_COUNT(known); library++) {
      if (!VG_(string_match)(library->name, name))
         continue;
      const DebugInfo *object = library->symbol ? object_named(name) : NULL;
      if (!object || defines(object, library->symbol))
         return library->class;
   }
   return CODE_USER;
}

CodeClass object_class(const HChar *name)
{
   CodeClass *class = port_map_find(&classes, (UWord)name);
   if (!class) {
      class = &each_class[classify(name)];
      port_map_add(&classes, (UWord)name, class);
   }
   return *class;
}

void objects_changed(void)
{
   port_map_clear(&classes, NULL);
}
