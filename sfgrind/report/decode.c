/* Finds a file's encoding and converts from it.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/decode.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum { CHUNK_BYTES = 1 << 16, DECLARATION_BYTES = 200 };

#define LATIN1 "WINDOWS-1252"

GString *read_bytes(const char *path, gsize limit_mib, GError **error)
{
   FILE *file = fopen(path, "rb");
   int failure = file ? 0 : errno;
   g_autoptr(GString) bytes = g_string_new(NULL);
   if (file) {
      char chunk[CHUNK_BYTES];
      gsize count;
      while (bytes->len <= limit_mib << 20 && (count = fread(chunk, 1, sizeof chunk, file)) > 0)
         g_string_append_len(bytes, chunk, (gssize)count);
      failure = ferror(file) ? errno : 0;
      (void)fclose(file);
   }
   if (failure)
      g_set_error_literal(error, G_FILE_ERROR, G_FILE_ERROR_IO, g_strerror(failure));
   else if (bytes->len > limit_mib << 20)
      g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_FAILED, "larger than %zu MiB", limit_mib);
   else
      return g_steal_pointer(&bytes);
   return NULL;
}

static char *encoding_of(const GString *bytes)
{
   static const struct {
      const char *start;
      gsize length;
      const char *encoding;
   } marks[] = {
      {"\xEF\xBB\xBF", 3, "UTF-8"},    {"\xFF\xFE\0\0", 4, "UTF-32LE"},
      {"\0\0\xFE\xFF", 4, "UTF-32BE"}, {"\xFF\xFE", 2, "UTF-16LE"},
      {"\xFE\xFF", 2, "UTF-16BE"},     {"<\0", 2, "UTF-16LE"},
      {"\0<", 2, "UTF-16BE"},
   };
   for (gsize i = 0; i < G_N_ELEMENTS(marks); i++)
      if (bytes->len >= marks[i].length && memcmp(bytes->str, marks[i].start, marks[i].length) == 0)
         return g_strdup(marks[i].encoding);

   /* A declaration that reads as ASCII is not in UTF-16, whatever it says. */
   g_autofree char *start = g_strndup(bytes->str, DECLARATION_BYTES);
   g_auto(GStrv) parts =
      g_regex_split_simple("^\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"'](?!utf)([\\w.:-]+)", start,
                           G_REGEX_RAW | G_REGEX_CASELESS, 0);
   return g_strdup(g_strv_length(parts) > 1 ? parts[1] : "UTF-8");
}

char *decode_text(const char *text, gsize length)
{
   GString *decoded = g_string_sized_new(length);
   const char *end = text + length;
   for (const char *stray; !g_utf8_validate(text, end - text, &stray); text = stray + 1) {
      g_autofree char *character =
         *stray ? g_convert(stray, 1, "UTF-8", LATIN1, NULL, NULL, NULL) : NULL;
      g_string_append_len(decoded, text, stray - text);
      g_string_append(decoded, character ? character : "\xEF\xBF\xBD");
   }
   return g_string_free(g_string_append_len(decoded, text, end - text), FALSE);
}

char *encode_as_latin1(const char *text)
{
   return g_convert(text, -1, LATIN1, "UTF-8", NULL, NULL, NULL);
}

char *decode_file(const char *path, gsize limit_mib, int *stray_line, GError **error)
{
   g_autoptr(GString) bytes = read_bytes(path, limit_mib, error);
   if (!bytes)
      return NULL;
   g_autofree char *encoding = encoding_of(bytes);
   g_autofree char *converted = NULL;
   const char *text = bytes->str;
   gsize length = bytes->len;
   if (strcmp(encoding, "UTF-8") != 0) {
      gsize used; /* asking for it allows a last character that is cut short */
      converted = g_convert(text, (gssize)length, "UTF-8", encoding, &used, &length, error);
      text = converted;
      if (!text)
         return NULL;
   }
   /* A machine that went down can leave zeros at a file's end. */
   while (length > 0 && text[length - 1] == '\0')
      length--;
   const char *start = g_str_has_prefix(text, "\xEF\xBB\xBF") ? text + 3 : text;
   const char *stray;
   if (!g_utf8_validate(text, (gssize)length, &stray) && stray_line)
      for (*stray_line = 1; stray > text; stray--)
         *stray_line += stray[-1] == '\n';
   return decode_text(start, text + length - start);
}
