/* Two short cuts through Valgrind's start-up. The linker's --wrap sends the core's own calls here;
 * a build without that flag merely starts more slowly.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "client/code.h"

static const HChar *const glibc[] = {"libc.so*",  "libm.so*",        "libmvec.so*",
                                     "ld-linux*", "vgpreload_core*", NULL};

static bool uses_suppressions(void)
{
   for (Word i = 0; i < VG_(sizeXA)(VG_(args_for_valgrind)); i++)
      if (VG_(strstr)(*(const HChar **)VG_(indexXA)(VG_(args_for_valgrind), i), "suppressions="))
         return true;
   return false;
}

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names
#define LINKER_WRAPPER __attribute__((used))
extern Bool __real_vgPlain_string_match(const HChar *pattern, const HChar *text)
   __attribute__((weak));
extern ULong __real_vgPlain_di_notify_mmap(Addr address, Bool allow_own_files, Int file)
   __attribute__((weak));
Bool __wrap_vgPlain_string_match(const HChar *pattern, const HChar *text);
ULong __wrap_vgPlain_di_notify_mmap(Addr address, Bool allow_own_files, Int file);

/* The core holds every wrapper's name against every symbol, with a matcher that is slow to say no.
 */
LINKER_WRAPPER Bool __wrap_vgPlain_string_match(const HChar *pattern, const HChar *text)
{
   for (; *pattern != '*' && *pattern != '?'; pattern++, text++)
      if (*pattern != *text || !*text)
         return *pattern == *text;
   return __real_vgPlain_string_match(pattern, text);
}

/* Reading which functions glibc has inlined takes as long as the rest of the start-up. It matters
 * only to suppressions, which may name those frames. */
LINKER_WRAPPER ULong __wrap_vgPlain_di_notify_mmap(Addr address, Bool allow_own_files, Int file)
{
   Bool wanted = VG_(clo_read_inline_info);
   if (!uses_suppressions() && matches_any(glibc, code_object(address)))
      VG_(clo_read_inline_info) = False;
   ULong handle = __real_vgPlain_di_notify_mmap(address, allow_own_files, file);
   VG_(clo_read_inline_info) = wanted;
   return handle;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
