/* Writes indented JSON. A `name` is NULL inside an array and for the outermost value.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef REPORT_JSON_H
#define REPORT_JSON_H

#include <glib.h>

typedef struct {
   GString *out;
   int depth;
   gboolean needs_comma;
} Json;

/* `bracket` is one of {}[]. */
void json_open(Json *json, const char *name, char bracket);
void json_close(Json *json, char bracket);
/* Writes nothing for NULL. */
void json_string(Json *json, const char *name, const char *value);
void json_number(Json *json, const char *name, guint value);
void json_boolean(Json *json, const char *name, gboolean value);

#endif
