/* Appends HTML or SVG in which every argument stays text.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef REPORT_MARKUP_H
#define REPORT_MARKUP_H

#include <glib.h>

static inline G_GNUC_PRINTF(2, 3) void markup(GString *out, const char *format, ...)
{
   va_list arguments;
   va_start(arguments, format);
   g_autofree char *text = g_markup_vprintf_escaped(format, arguments);
   va_end(arguments);
   g_string_append(out, text);
}

#endif
