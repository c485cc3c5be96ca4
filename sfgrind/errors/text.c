/* Formatting into the heap.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/text.h"

static void append_character(HChar character, void *text)
{
   VG_(addToXA)(text, &character);
}

HChar *format_text(const HChar *format, va_list arguments)
{
   XArray *text = VG_(newXA)(VG_(malloc), "report", VG_(free), 1);
   VG_(vcbprintf)(append_character, text, format, arguments);
   append_character(0, text);
   HChar *copy = VG_(strdup)("report", VG_(indexXA)(text, 0));
   VG_(deleteXA)(text);
   return copy;
}

Phrase phrase(const HChar *format, ...)
{
   Phrase made;
   va_list arguments;
   va_start(arguments, format);
   VG_(vsnprintf)(made.text, sizeof made.text, format, arguments);
   va_end(arguments);
   return made;
}

Phrase capitalised(Phrase made)
{
   if (made.text[0] >= 'a' && made.text[0] <= 'z')
      made.text[0] += 'A' - 'a';
   return made;
}
