/* Commas, indentation and escapes.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/json.h"

static void append_quoted(GString *out, const char *text)
{
   g_string_append_c(out, '"');
   for (; *text; text++)
      if (g_ascii_iscntrl(*text))
         g_string_append_printf(out, "\\u%04x", (guint)*text);
      else if (*text == '"' || *text == '\\')
         g_string_append_printf(out, "\\%c", *text);
      else
         g_string_append_c(out, *text);
   g_string_append_c(out, '"');
}

static void begin_value(Json *json, const char *name)
{
   if (json->depth > 0)
      g_string_append_printf(json->out, "%s\n%*s", json->needs_comma ? "," : "", json->depth, "");
   if (name) {
      append_quoted(json->out, name);
      g_string_append(json->out, ": ");
   }
   json->needs_comma = TRUE;
}

void json_open(Json *json, const char *name, char bracket)
{
   begin_value(json, name);
   g_string_append_c(json->out, bracket);
   json->depth++;
   json->needs_comma = FALSE;
}

void json_close(Json *json, char bracket)
{
   json->depth--;
   g_string_append_printf(json->out, "\n%*s%c%s", json->depth, "", bracket,
                          json->depth ? "" : "\n");
   json->needs_comma = TRUE;
}

void json_string(Json *json, const char *name, const char *value)
{
   if (value) {
      begin_value(json, name);
      append_quoted(json->out, value);
   }
}

void json_number(Json *json, const char *name, guint value)
{
   begin_value(json, name);
   g_string_append_printf(json->out, "%u", value);
}

void json_boolean(Json *json, const char *name, gboolean value)
{
   begin_value(json, name);
   g_string_append(json->out, value ? "true" : "false");
}
