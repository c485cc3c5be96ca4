/* Telling a library's own memory from its caller's.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/library.h"
#include "process/caller.h"
#include "process/heap.h"
#include "process/stand_in.h"

static const HChar *const user_allocators[] = {"omp_*alloc*", "GOMP_alloc*", "MPI_Alloc_mem",
                                               "PMPI_Alloc_mem", NULL};
static const HChar *const locale_builders[] = {"*std::locale*", "*_M_cache(*", "*__use_cache*",
                                               "*_M_initialize_*punct*", NULL};

static bool stack_has_function(ExeContext *stack, const HChar *const *patterns)
{
   const Addr *ips = VG_(get_ExeContext_StackTrace)(stack);
   for (Int i = 1; i < VG_(get_ExeContext_n_ips)(stack) && code_class(ips[i]) != CODE_USER; i++) {
      const HChar *function;
      if (VG_(get_fnname)(VG_(get_ExeContext_epoch)(stack), ips[i], &function)
                          && matches_any(patterns, function))
         return true;
   }
   return false;
}

static bool is_internal_allocation(ExeContext *stack, bool both_in_library)
{
   switch (code_class(code_outside_preload(stack))) {
   case CODE_RUNTIME:
      return !stack_has_function(stack, user_allocators);
   case CODE_SYSTEM:
      return both_in_library;
   case CODE_LIBRARY:
      return both_in_library && stack_has_function(stack, locale_builders);
   default:
      return false;
   }
}

static bool is_internal_block(const Block *block, bool both_in_library)
{
   enum { REMEMBERED = 64 };
   static struct {
      const ExeContext *stack;
      bool internal;
   } known[2][REMEMBERED];
   ExeContext *stack = block->allocated_at;
   size_t index = VG_(get_ECU_from_ExeContext)(stack) / sizeof(UInt) % REMEMBERED;
   if (known[both_in_library][index].stack != stack) {
      known[both_in_library][index].stack = stack;
      known[both_in_library][index].internal = is_internal_allocation(stack, both_in_library);
   }
   return known[both_in_library][index].internal;
}

static bool is_users_write(const Site *site)
{
   return site->is_write && !code_is_library(site->class);
}

/* The linker copies std::cout and its kin into the program's own data. libstdc++'s inlined output
 * operators read their format, and libc++'s also reset it. */
static bool is_standard_streams_own(Addr address, const Site *a, const Site *b)
{
   static const HChar *const gnu[] = {"_ZSt?c???", "_ZSt?c???@*", "_ZSt?wc*", "_ZSt3cin*",
                                      "std::c*",   "std::wc*",    NULL};
   static const HChar *const llvm[] = {"_ZNSt3__14c???E*", "_ZNSt3__15wc???E*", NULL};
   const HChar *name;
   PtrdiffT offset;
   return VG_(get_datasym_and_offset)(
      VG_(current_DiEpoch)(), address, &name, &offset)
      && (matches_any(llvm, name)
          || (!is_users_write(a) && !is_users_write(b) && matches_any(gnu, name)));
}

bool is_library_state(Addr address, const Site *a, const Site *b)
{
   if (state_is_unguarded(address))
      return false;
   bool either = code_is_library(a->class) || code_is_library(b->class);
   bool both = code_is_library(a->class) && code_is_library(b->class);
   const Block *block = heap_block_at(address);
   if (block)
      return is_internal_block(block, both);
   /* The C++ library's headers reach into its data, such as a locale's caches, from the user's
    * code. */
   CodeClass owner = data_class(address);
   return owner == CODE_LIBRARY || (either && owner != CODE_USER)
          || is_standard_streams_own(address, a, b);
}

static bool is_in_qt_core(Addr address)
{
   return VG_(string_match)("libQt?Core.so*", code_object(address));
}

static bool is_in_qt_class(Addr ip, const HChar *const *classes)
{
   const HChar *name;
   return VG_(get_fnname)(VG_(current_DiEpoch)(), ip, &name) && matches_any(classes, name);
}

/* Most of what Qt's core library touches is its caller's, but not its static data and the private
 * parts of the classes that are made to be used by several threads. */
bool is_library_flag(Addr address, const Site *a, const Site *b)
{
   static const HChar *const locks[] = {"Q*Mutex::*", "QReadWriteLock::*", "QSemaphore::*", NULL};
   static const HChar *const others[] = {"QThread*::*",           "QEventLoop::*",
                                         "Q*EventDispatcher*::*", "QCoreApplication*::*",
                                         "QFuture*::*",           NULL};
   if (!is_in_qt_core(a->ip) || !is_in_qt_core(b->ip))
      return false;
   const HChar *object;
   if (is_in_qt_class(a->ip, locks) || is_in_qt_class(b->ip, locks))
      return true;
   const Block *block = heap_block_at(address);
   if (!block)
      return VG_(DebugInfo_sect_kind)(&object, address) != Vg_SectUnknown
                 && VG_(string_match)("*/libQt?Core.so*", object);
   const Addr *ips = VG_(get_ExeContext_StackTrace)(block->allocated_at);
   for (Int i = 0; i < VG_(get_ExeContext_n_ips)(block->allocated_at); i++)
      if (code_class(ips[i]) == CODE_USER)
         return is_in_qt_core(ips[i])
                && (is_in_qt_class(ips[i], locks) || is_in_qt_class(ips[i], others));
   return false;
}

/* The C++ library's own reference counts would order every task that uses a stream. */
bool is_library_count(Addr address, const Site *site)
{
   return site->class == CODE_LIBRARY
          && VG_(string_match)("lib*c++*", code_object(site->ip))
                 && data_class(address) != CODE_USER;
}

/* What runtimes and system libraries do to guard their own state orders nothing of the user's. */
bool is_users_object(Addr object, Addr caller, bool set_up)
{
   CodeClass class = caller ? code_class_of_caller(caller) : CODE_USER;
   if (!code_is_library(class))
      return class != CODE_RUNTIME;
   CodeClass owner = data_class(object);
   if (class == CODE_LIBRARY)
      return !set_up || owner == CODE_USER;
   /* C11's functions are thin layers in libc over the ones that are wrapped. */
   return owner == CODE_USER && !VG_(string_match)("libg*", code_object(caller));
}

/* GLib's pools order the uses of their own locks partly unseen. */
bool is_called_by_glib(Addr caller)
{
   return code_class_of_caller(caller) == CODE_LIBRARY
          && VG_(string_match)("libglib*", code_object(caller));
}
