/* The core tells of inlined frames only as text; its XML form is the one that can be taken apart.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "debuginfo/source_frame.h"
#include "debuginfo/source_variable.h"

/* Writes the element's text, without its entities, at `*end` and moves that past it. */
static const HChar *take_element(const HChar *xml, const HChar *tag, HChar **end)
{
   static const HChar *const entities[] = {"&amp;", "&lt;", "&gt;"};
   const HChar *at = VG_(strstr)(xml, tag), *text = *end;
   if (!at)
      return "";
   for (at += VG_(strlen)(tag); *at && *at != '<'; at++, ++*end) {
      **end = *at;
      for (size_t i = 0; i < SF_COUNT(entities) && *at == '&'; i++)
         if (VG_STREQN(VG_(strlen)(entities[i]), at, entities[i])) {
            **end = "&<>"[i];
            at += VG_(strlen)(entities[i]) - 1;
         }
   }
   *(*end)++ = 0;
   return text;
}

static SourceFrame take_apart(const HChar *xml)
{
   static HChar *texts;
   HChar *end = texts = VG_(realloc)("frame", texts, VG_(strlen)(xml) + 1);
   SourceFrame frame;
   frame.function = frame.core_function = take_element(xml, "<fn>", &end);
   frame.folder = take_element(xml, "<dir>", &end);
   frame.file = take_element(xml, "<file>", &end);
   frame.object = take_element(xml, "<obj>", &end);
   frame.line = VG_(strtoull10)(take_element(xml, "<line>", &end), NULL);
   return frame;
}

SourceFrame source_frame_at(DiEpoch epoch, Addr ip, const InlIPCursor *cursor, UInt steps)
{
   Bool xml = VG_(clo_xml);
   VG_(clo_xml) = True;
   SourceFrame frame = take_apart(VG_(describe_IP)(epoch, ip, cursor));
   VG_(clo_xml) = xml;
   /* The core follows no link out of a unit, such as dwz and link-time optimisation make. */
   static const HChar *const nameless[] = {"UnknownInlinedFun", "AbsOriFnNameNotFound", NULL};
   const HChar *name =
      matches_any(nameless, frame.function) ? die_name(source_inlined_at(ip, steps)) : "";
   if (*name)
      frame.function = name;
   return frame;
}

SourceFrame source_frame_find(DiEpoch epoch, Addr ip, bool (*accept)(const SourceFrame *frame))
{
   InlIPCursor *cursor = VG_(new_IIPC)(epoch, ip);
   SourceFrame frame;
   UInt steps = 0;
   do {
      frame = source_frame_at(epoch, ip, cursor, steps++);
   } while (!accept(&frame) && VG_(next_IIPC)(cursor));
   VG_(delete_IIPC)(cursor);
   return frame;
}
