/* Matching code against --ignore-fn and --ignore-obj.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/ignored.h"
#include "debuginfo/source_frame.h"
#include "errors/place.h"
#include "tool/options.h"

static bool is_ignored(Addr ip)
{
   DiEpoch epoch = VG_(current_DiEpoch)();
   const HChar *name;
   if (VG_(get_fnname)(epoch, ip, &name) && patterns_match(options.ignored_functions, name))
      return true;
   const DebugInfo *object = VG_(find_DebugInfo)(epoch, ip);
   return patterns_match(options.ignored_objects, code_object(ip))
          || (object
              && (patterns_match(options.ignored_objects, VG_(DebugInfo_get_filename)(object))
                                 || patterns_match(options.ignored_objects,
                                                   VG_(DebugInfo_get_soname)(object))));
}

bool site_is_ignored(const Site *site)
{
   if (!options.ignored_functions && !options.ignored_objects)
      return false;
   ExeContext *stack = site_stack(site);
   const Addr *ips = VG_(get_ExeContext_StackTrace)(stack);
   /* A library's work counts as that of the code which called it. */
   for (Int i = 0; i < VG_(get_ExeContext_n_ips)(stack); i++) {
      if (is_ignored(ips[i]))
         return true;
      if (ips[i] == place_ip(stack))
         break;
   }
   return patterns_match(options.ignored_functions, place_function(stack).text);
}

static bool matches_function(const SourceFrame *frame)
{
   patterns_match(options.ignored_functions, frame->function);
   return false;
}

static bool any_is_unmatched(XArray *patterns)
{
   for (Word i = 0; patterns && i < VG_(sizeXA)(patterns); i++)
      if (!((const Pattern *)VG_(indexXA)(patterns, i))->matched)
         return true;
   return false;
}

void ignored_note_code(Addr ip)
{
   if (any_is_unmatched(options.ignored_functions))
      source_frame_find(VG_(current_DiEpoch)(), ip, matches_function);
   if (any_is_unmatched(options.ignored_objects))
      is_ignored(ip);
}
