/* Short cuts through Valgrind's start-up, and a way round its reader's faults. The linker's --wrap
 * sends the core's own calls here; a build without that flag starts as any other tool does.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "debuginfo/debug_file.h"
#include "process/code.h"
#include "tool/options.h"

#include "valgrind.h"

static const HChar *const glibc[] = {"libc.so*",  "libm.so*",        "libmvec.so*",
                                     "ld-linux*", "vgpreload_core*", NULL};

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

static Bool skips_lines;

/* A piece of a file, in the core's terms. */
typedef struct {
   void *image;
   ULong offset, size;
} Slice;

/* The sections are passed on the stack, .debug_info first. This has room for more than any release
 * passes. */
typedef struct {
   Slice info, others[15];
} Sections;

extern void vgModuleLocal_img_get(void *to, void *image, ULong offset, SizeT size);
extern void __real_vgModuleLocal_read_debuginfo_dwarf3(DebugInfo *object, Sections sections)
   __attribute__((weak));
void __wrap_vgModuleLocal_read_debuginfo_dwarf3(DebugInfo *object, Sections sections);

/* Takes the first unit off `rest`. 3.19 reads the longer header of DWARF 5's other kinds of unit as
 * an entry, and may then end the run. */
static bool take_unit_that_3_19_reads(Slice *rest, Slice *unit)
{
   enum { COMPILE = 1, PARTIAL = 3 };
   UChar header[sizeof(UInt) + sizeof(ULong) + sizeof(UShort) + 1] = {0};
   vgModuleLocal_img_get(header, rest->image, rest->offset,
                         SF_MIN(rest->size, (ULong)sizeof header));
   Bytes fields = {header, header + sizeof header};
   ULong length = bytes_number(&fields, sizeof(UInt));
   if (length == UINT32_MAX)
      length = bytes_number(&fields, sizeof(ULong));
   *unit = (Slice){rest->image, rest->offset,
                   SF_MIN(SF_MIN(length, rest->size) + (fields.at - header), rest->size)};
   rest->offset += unit->size;
   rest->size -= unit->size;
   ULong version = bytes_number(&fields, sizeof(UShort)), kind = bytes_number(&fields, 1);
   return version < 5 || kind == COMPILE || kind == PARTIAL;
}

LINKER_WRAPPER void __wrap_vgModuleLocal_read_debuginfo_dwarf3(DebugInfo *object, Sections sections)
{
   if (skips_lines)
      return;
   if (__VALGRIND_MAJOR__ > 3 || __VALGRIND_MINOR__ > 19)
      __real_vgModuleLocal_read_debuginfo_dwarf3(object, sections);
   else
      for (Slice rest = sections.info; rest.size;)
         if (take_unit_that_3_19_reads(&rest, &sections.info))
            __real_vgModuleLocal_read_debuginfo_dwarf3(object, sections);
}

/* Reading glibc's lines and inlined functions takes longer than all the rest of the start-up. They
 * matter only to suppressions, which may name them. */
LINKER_WRAPPER ULong __wrap_vgPlain_di_notify_mmap(Addr address, Bool allow_own_files, Int file)
{
   Bool wanted = VG_(clo_read_inline_info);
   skips_lines = !command_line_has("*suppressions=*") && matches_any(glibc, code_object(address));
   VG_(clo_read_inline_info) = wanted && !skips_lines;
   ULong handle = __real_vgPlain_di_notify_mmap(address, allow_own_files, file);
   VG_(clo_read_inline_info) = wanted;
   skips_lines = False;
   return handle;
}

/* A filter of the wrappers' names, each up to its first wildcard. */
enum { PREFIX_BITS = 1 << 18, HASH_FACTOR = 31 };
static UChar prefixes[PREFIX_BITS / 8];

static void note_if_wrapper(const HChar *symbol)
{
   const HChar *pattern;
   if (!VG_STREQN(3, symbol, "_vg")
       || !VG_(maybe_Z_demangle)(symbol, NULL, &pattern, NULL, NULL, NULL))
      return;
   UInt hash = 0;
   for (; *pattern && *pattern != '*' && *pattern != '?'; pattern++)
      hash = hash * HASH_FACTOR + *pattern;
   prefixes[hash % PREFIX_BITS / 8] |= 1 << hash % 8;
}

static bool may_have_wrapper(const HChar *name)
{
   for (UInt hash = 0;; hash = hash * HASH_FACTOR + *name++) {
      if (prefixes[hash % PREFIX_BITS / 8] & 1 << hash % 8)
         return true;
      if (!*name)
         return false;
   }
}

extern __typeof__(VG_(DebugInfo_syms_getidx)) __real_vgPlain_DebugInfo_syms_getidx
   __attribute__((weak));
__typeof__(VG_(DebugInfo_syms_getidx)) __wrap_vgPlain_DebugInfo_syms_getidx;

/* The core first reads an object's symbols for wrappers. Then it walks the list of all wrappers for
 * each function, and only then asks for `is_ifunc`. It is spared the functions that can have none.
 * The dynamic linker's have wrappers that are built in. */
LINKER_WRAPPER void __wrap_vgPlain_DebugInfo_syms_getidx(const DebugInfo *object, Int index,
                                                         void *addresses, UInt *size,
                                                         const HChar **name, const HChar ***aliases,
                                                         Bool *is_text, Bool *is_ifunc,
                                                         Bool *is_global)
{
   __real_vgPlain_DebugInfo_syms_getidx(object, index, addresses, size, name, aliases, is_text,
                                        is_ifunc, is_global);
   if (!name || !aliases || !is_text)
      return;
   bool is_wanted = !is_ifunc || VG_STREQN(3, VG_(DebugInfo_get_soname)(object), "ld-");
   const HChar **more = *aliases;
   for (const HChar *one = *name; one; one = more ? *more++ : NULL) {
      if (!is_ifunc)
         note_if_wrapper(one);
      is_wanted = is_wanted || may_have_wrapper(one);
   }
   *is_text &= is_wanted;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
