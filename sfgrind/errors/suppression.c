/* The kinds of suppression.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/suppression.h"
#include "errors/memory_name.h"

/* A kind of its own: the core cannot tell an optional line from a frame that begins with src:. */
enum { BY_VARIABLE = ERROR_KINDS };

static const HChar *const names[] = {"Race",     "Annotation", "Commutativity", "Purity", "Engine",
                                     "Possible", "",           "Variable"};
_Static_assert(SF_COUNT(names) == BY_VARIABLE + 1, "a name for each kind");

static bool any_by_variable;

const HChar *suppression_kind_name(ReportKind kind)
{
   return names[kind];
}

Bool suppression_recognise(const HChar *name, Supp *suppression)
{
   for (Int kind = 0; kind <= BY_VARIABLE; kind++)
      if (*name && VG_STREQ(name, names[kind])) {
         VG_(set_supp_kind)(suppression, kind);
         return True;
      }
   return False;
}

Bool suppression_read_extra(Int file, HChar **buffer, SizeT *size, Int *line, Supp *suppression)
{
   if (VG_(get_supp_kind)(suppression) != BY_VARIABLE)
      return True;
   if (VG_(get_line)(file, buffer, size, line))
      return False;
   VG_(set_supp_string)(suppression, VG_(strdup)("suppression", *buffer));
   any_by_variable = true;
   return True;
}

bool suppression_covers(const Supp *suppression, ReportKind kind, const HChar *variable)
{
   Int suppressed = VG_(get_supp_kind)(suppression);
   if (suppressed == BY_VARIABLE)
      return *variable && VG_(string_match)(VG_(get_supp_string)(suppression), variable);
   return suppressed == (Int)kind || (suppressed == ERROR_RACE && kind == ERROR_POSSIBLE);
}

UWord suppression_scope(Addr address)
{
   return any_by_variable ? hash_pair(0, memory_extent_number(address)) >> 1 : 0;
}
