/* Plain text. Findings that the baseline has are only counted.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/writers.h"

void write_notes(GString *out, const Finding *finding)
{
   gboolean hinted = finding->hint == NULL || finding_is_possible(finding);
   for (guint i = 0; i < finding->notes->len; i++) {
      const Note *note = finding_note(finding, i);
      hinted |= g_strcmp0(note->text, finding->hint) == 0;
      g_string_append_printf(out, "%s%s\n", i ? " " : "", note->text);
      for (guint depth = 0; depth < note->frames->len; depth++) {
         const Place *frame = &g_array_index(note->frames, Place, depth);
         g_string_append_printf(out, "   %s %s: %s\n", depth ? "by" : "at",
                                frame->ip ? frame->ip : "?", place_describe(frame));
      }
   }
   if (!hinted)
      g_string_append_printf(out, " %s\n", finding->hint);
}

void write_text(GString *out, const Report *report, Sources *sources G_GNUC_UNUSED)
{
   for (guint i = 0; i < report->findings->len; i++) {
      const Finding *finding = report->findings->pdata[i];
      if (finding->known || finding->is_further)
         continue;
      write_notes(out, finding);
      for (const Finding *pair = finding->next_pair; pair; pair = pair->next_pair)
         g_string_append_printf(out, " Also: %s\n", pair_describe(pair));
      g_string_append_printf(out, " Seen in %s\n\n", files_describe(finding->files));
   }
   for (guint i = 0; i < report->gaps->len; i++) {
      const Gap *gap = report->gaps->pdata[i];
      g_string_append_printf(out, "Not checked: %s\n Seen in %s\n\n", gap->text,
                             files_describe(gap->files));
   }
   g_string_append_printf(out, "%s\n", report_describe(report));
}
