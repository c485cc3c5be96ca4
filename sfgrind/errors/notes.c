/* Notes on what was not checked.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/notes.h"
#include "errors/dag.h"
#include "errors/errors.h"
#include "errors/summary.h"
#include "errors/text.h"

static XArray *notes;
static bool forked;

void not_checked(const HChar *format, ...)
{
   va_list arguments;
   va_start(arguments, format);
   HChar *text = format_text(format, arguments);
   va_end(arguments);
   if (!notes)
      notes = VG_(newXA)(VG_(malloc), "notes", VG_(free), sizeof text);
   if (VG_(strIsMemberXA)(notes, text)) {
      VG_(free)(text);
      return;
   }
   VG_(addToXA)(notes, &text);
   if (VG_(clo_xml))
      VG_(printf_xml)("<notchecked>\n  <what>%pS</what>\n</notchecked>\n\n", text);
   VG_(umsg)("Not checked: %s\n", text);
   errors_count_unchecked();
}

/* A program that only starts another, as env does, would otherwise end without a word. */
void errors_note_exec(Addr path)
{
   if (forked || VG_(clo_trace_children) || !VG_(am_is_valid_for_client)(path, 1, VKI_PROT_READ))
      return;
   struct vg_stat status;
   if (!sr_isError(VG_(stat)((const HChar *)path, &status)))
      not_checked("%s, which the program executes; use --trace-children=yes", (const HChar *)path);
}

void errors_note_fork(void)
{
   forked = true;
}

bool errors_in_forked_child(void)
{
   return forked;
}

void errors_stop_run(const HChar *what)
{
   not_checked("the rest of the run: sfgrind has run out of %s, and stops the program", what);
   dag_finish();
   summary_print();
   if (VG_(clo_xml))
      VG_(printf_xml)("</valgrindoutput>\n");
   VG_(message_flush)();
   VG_(exit)(1);
}
