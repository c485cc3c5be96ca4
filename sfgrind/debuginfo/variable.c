/* Symbols, as C, C++, Rust and Fortran compilers make them of a name.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "debuginfo/variable.h"

static bool stands_for(const HChar *symbol, const HChar *name)
{
   /* With a version, a function's static, in a namespace, with Rust's hash, in a module or common.
    */
   static const HChar *const forms[] = {"%s",      "%s@*",       "%s.*", "*.%s", "*::%s",
                                        "*%s::h*", "__*_MOD_%s", "%s_",  NULL};
   const HChar *plain = symbol;
   if (VG_STREQ(symbol, name))
      return true;
   VG_(demangle)(True, False, symbol, &plain);
   return matches_any_form(forms, name, plain);
}

static Range variable_in(const DebugInfo *object, const HChar *name)
{
   for (Int i = 0; i < VG_(DebugInfo_syms_howmany)(object); i++) {
      Addr address;
      UInt size;
      const HChar *symbol;
      Bool is_code;
      VG_(DebugInfo_syms_getidx)(object, i, &address, &size, &symbol, NULL, &is_code, NULL, NULL);
      if (!is_code && stands_for(symbol, name))
         return (Range){address, address + size};
   }
   return (Range){0};
}

Range variable_named(const HChar *name)
{
   /* The program's own comes before a system library's of the same name. */
   Range found = {0};
   for (const DebugInfo *object = VG_(next_DebugInfo)(NULL); object;
        object = VG_(next_DebugInfo)(object)) {
      Range variable = variable_in(object, name);
      const HChar *path = VG_(DebugInfo_get_filename)(object);
      if (variable.end && (!found.end || !VG_(strstr)(path, ".so")))
         found = variable;
   }
   return found;
}
