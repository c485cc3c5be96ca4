/* GitHub's upload action computes this too, and warns if ours differs. It is a polynomial over the
 * first hundred UTF-16 units from the line's start that are not blanks, and the number of lines up
 * to this one that have the same.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/line_hash.h"

#include <string.h>

enum { HASHED_UNITS = 100, FACTOR = 37, END_MARK = 0xFFFF, REPLACEMENT = 0xFFFD };

/* Web decoders replace as one the longest run of bytes that could begin a character. */
static gsize length_of_fault(const char *text, gsize rest)
{
   for (gsize length = MIN(rest, 3); length > 1; length--) {
      char padded[4] = "\x80\x80\x80\x80";
      memcpy(padded, text, length);
      if (g_unichar_validate(g_utf8_get_char_validated(padded, sizeof padded)))
         return length;
   }
   return 1;
}

static void append_unit(GArray *units, gunichar2 unit)
{
   g_array_append_val(units, unit);
}

static GArray *significant_units(const GString *source)
{
   GArray *units = g_array_new(FALSE, FALSE, sizeof(gunichar2));
   const char *end = source->str + source->len;
   for (const char *at = source->str; at < end;) {
      gunichar character = *at ? g_utf8_get_char_validated(at, end - at) : 0;
      gboolean is_valid = g_unichar_validate(character);
      at = is_valid ? g_utf8_next_char(at) : at + length_of_fault(at, end - at);
      if (!is_valid) {
         append_unit(units, REPLACEMENT);
      } else if (character == '\r') {
         append_unit(units, '\n');
         at += *at == '\n';
      } else if (character > 0xFFFF) {
         append_unit(units, 0xD800 + ((character - 0x10000) >> 10));
         append_unit(units, 0xDC00 + (character & 0x3FF));
      } else if (character != ' ' && character != '\t') {
         append_unit(units, character);
      }
   }
   append_unit(units, END_MARK);
   return units;
}

static guint64 hash_from(const GArray *units, guint start)
{
   guint64 hash = 0;
   for (guint i = start; i < start + HASHED_UNITS; i++)
      hash = hash * FACTOR + (i < units->len ? g_array_index(units, gunichar2, i) : 0);
   return hash;
}

char *line_hash(const GString *source, guint line)
{
   g_autoptr(GArray) units = significant_units(source);
   g_autoptr(GArray) hashes = g_array_new(FALSE, FALSE, sizeof(guint64));
   for (guint i = 0; i < units->len && hashes->len < line; i++)
      if (i == 0 || g_array_index(units, gunichar2, i - 1) == '\n') {
         guint64 hash = hash_from(units, i);
         g_array_append_val(hashes, hash);
      }
   if (line == 0 || hashes->len < line)
      return NULL;
   guint64 wanted = g_array_index(hashes, guint64, line - 1);
   guint count = 0;
   for (guint i = 0; i < line; i++)
      count += g_array_index(hashes, guint64, i) == wanted;
   return g_strdup_printf("%" G_GINT64_MODIFIER "x:%u", wanted, count);
}
