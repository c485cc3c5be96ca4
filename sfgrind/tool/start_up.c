/* Short cuts through Valgrind's start-up. The linker's --wrap sends the core's own calls here;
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
void __wrap_vgModuleLocal_read_debuginfo_dwarf3(void);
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

static volatile Bool skips_lines;

/* In assembly, since this function's parameters differ between releases. */
LINKER_WRAPPER __attribute__((naked)) void __wrap_vgModuleLocal_read_debuginfo_dwarf3(void)
{
   __asm__(".weak __real_vgModuleLocal_read_debuginfo_dwarf3\n"
           "cmpb $0, %0\n"
           "je __real_vgModuleLocal_read_debuginfo_dwarf3\n"
           "ret"
           :
           : "m"(skips_lines));
}

/* Reading glibc's lines and inlined functions takes longer than all the rest of the start-up. They
 * matter only to suppressions, which may name them. */
LINKER_WRAPPER ULong __wrap_vgPlain_di_notify_mmap(Addr address, Bool allow_own_files, Int file)
{
   Bool wanted = VG_(clo_read_inline_info);
   skips_lines = !uses_suppressions() && matches_any(glibc, code_object(address));
   VG_(clo_read_inline_info) = wanted && !skips_lines;
   ULong handle = __real_vgPlain_di_notify_mmap(address, allow_own_files, file);
   VG_(clo_read_inline_info) = wanted;
   skips_lines = False;
   return handle;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
