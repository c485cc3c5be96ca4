/* SARIF 2.1.0, for code scanning.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/json.h"
#include "report/writers.h"

#include <string.h>

#define ROOT_ID "SRCROOT"

/* In a message, brackets would make a link and braces a placeholder. */
static void write_message(Json *json, const char *name, const char *text)
{
   g_autoptr(GString) literal = g_string_new(NULL);
   for (; *text; text++) {
      if (strchr("[]\\{}", *text))
         g_string_append_c(literal, *text == '{' || *text == '}' ? *text : '\\');
      g_string_append_c(literal, *text);
   }
   json_open(json, name, '{');
   json_string(json, "text", literal->str);
   json_close(json, '}');
}

static void write_uri(Json *json, const char *name, const char *path)
{
   g_autofree char *escaped = g_uri_escape_string(path, "/", FALSE);
   g_autofree char *uri = g_strconcat(g_path_is_absolute(path) ? "file://" : "", escaped, NULL);
   json_open(json, name, '{');
   json_string(json, "uri", uri);
   json_string(json, "uriBaseId", g_path_is_absolute(path) ? NULL : ROOT_ID);
   json_close(json, '}');
}

static void write_location(Json *json, const char *name, const Place *place, const char *message,
                           const Sources *sources)
{
   g_autofree char *source = sources_path(sources, place);
   json_open(json, name, '{');
   if (source || place->object) {
      json_open(json, "physicalLocation", '{');
      write_uri(json, "artifactLocation", source ? source : place->object);
      if (source && place->line) {
         json_open(json, "region", '{');
         json_number(json, "startLine", place->line);
         json_close(json, '}');
      }
      json_close(json, '}');
   }
   if (place->function) {
      json_open(json, "logicalLocations", '[');
      json_open(json, NULL, '{');
      json_string(json, "fullyQualifiedName", place->function);
      json_string(json, "kind", "function");
      json_close(json, '}');
      json_close(json, ']');
   }
   if (message)
      write_message(json, "message", message);
   json_close(json, '}');
}

static void write_stacks(Json *json, const Finding *finding, const Sources *sources)
{
   json_open(json, "stacks", '[');
   for (guint i = 0; i < finding->notes->len; i++) {
      const Note *note = finding_note(finding, i);
      if (note->frames->len == 0)
         continue;
      json_open(json, NULL, '{');
      write_message(json, "message", note->text);
      json_open(json, "frames", '[');
      for (guint depth = 0; depth < note->frames->len; depth++) {
         const Place *frame = &g_array_index(note->frames, Place, depth);
         json_open(json, NULL, '{');
         write_location(json, "location", frame, NULL, sources);
         json_string(json, "module", frame->object);
         json_close(json, '}');
      }
      json_close(json, ']');
      json_close(json, '}');
   }
   json_close(json, ']');
}

static char *message_of(const Finding *finding)
{
   GString *text = g_string_new(finding_note(finding, 0)->text);
   if (finding->access_count) {
      const Access *earlier = &finding->accesses[EARLIER];
      g_autofree char *place = place_describe(&earlier->place);
      g_string_append_printf(text, " is unordered with an earlier %s in %s.", earlier->summary,
                             place);
   }
   if (finding->hint)
      g_string_append_printf(text, " %s", finding->hint);
   return g_string_free(text, FALSE);
}

/* Leaves out line numbers, so that an alert survives edits. A count tells its likes apart. */
static void write_fingerprint(Json *json, const Finding *finding, GHashTable *counts)
{
   char *key = finding_key(finding, SAME_FUNCTIONS);
   guint count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, key)) + 1;
   g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, key, -1);
   g_autofree char *fingerprint = g_strdup_printf("%.32s:%u", digest, count);
   g_hash_table_insert(counts, key, GUINT_TO_POINTER(count));
   json_open(json, "partialFingerprints", '{');
   json_string(json, "functionPair/v1", fingerprint);
   json_close(json, '}');
}

static void write_results(Json *json, const Report *report, const Sources *sources)
{
   g_autoptr(GHashTable) counts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
   json_open(json, "results", '[');
   for (guint i = 0; i < report->findings->len; i++) {
      const Finding *finding = report->findings->pdata[i];
      g_autofree char *message = message_of(finding);
      json_open(json, NULL, '{');
      json_string(json, "ruleId", finding->kind->rule);
      json_number(json, "ruleIndex", finding->kind - kinds);
      json_string(json, "level", finding_is_possible(finding) ? "warning" : "error");
      write_message(json, "message", message);
      json_open(json, "locations", '[');
      write_location(json, NULL, &finding->accesses[CURRENT].place, NULL, sources);
      json_close(json, ']');
      if (finding->access_count) {
         const Access *earlier = &finding->accesses[EARLIER];
         g_autofree char *label = g_strdup_printf("The earlier %s", earlier->summary);
         json_open(json, "relatedLocations", '[');
         write_location(json, NULL, &earlier->place, label, sources);
         json_close(json, ']');
      }
      write_stacks(json, finding, sources);
      write_fingerprint(json, finding, counts);
      json_number(json, "occurrenceCount", finding->files->len);
      if (report->has_baseline)
         json_string(json, "baselineState", finding->known ? "unchanged" : "new");
      json_close(json, '}');
   }
   json_close(json, ']');
}

static void write_tool(Json *json)
{
   json_open(json, "tool", '{');
   json_open(json, "driver", '{');
   json_string(json, "name", "sfgrind");
   json_string(json, "version", SFGRIND_VERSION);
   json_open(json, "rules", '[');
   for (const Kind *kind = kinds; kind < kinds + KIND_COUNT; kind++) {
      json_open(json, NULL, '{');
      json_string(json, "id", kind->rule);
      write_message(json, "shortDescription", kind->title);
      write_message(json, "fullDescription", kind->description);
      write_message(json, "help", kind->description);
      json_close(json, '}');
   }
   json_close(json, ']');
   json_close(json, '}');
   json_close(json, '}');
}

static void write_invocation(Json *json, const Report *report)
{
   json_open(json, "invocations", '[');
   json_open(json, NULL, '{');
   json_boolean(json, "executionSuccessful", !report->has_bad_input);
   json_open(json, "toolExecutionNotifications", '[');
   for (guint i = 0; i < report->gaps->len; i++) {
      const Gap *gap = report->gaps->pdata[i];
      g_autofree char *files = files_describe(gap->files);
      g_autofree char *text = g_strdup_printf("Not checked: %s (%s)", gap->text, files);
      json_open(json, NULL, '{');
      json_string(json, "level", "warning");
      write_message(json, "message", text);
      json_close(json, '}');
   }
   json_close(json, ']');
   json_close(json, '}');
   json_close(json, ']');
}

void write_sarif(GString *out, const Report *report, Sources *sources)
{
   Json json = {.out = out};
   json_open(&json, NULL, '{');
   json_string(&json, "$schema", "https://json.schemastore.org/sarif-2.1.0.json");
   json_string(&json, "version", "2.1.0");
   json_open(&json, "runs", '[');
   json_open(&json, NULL, '{');
   write_tool(&json);
   write_invocation(&json, report);
   json_open(&json, "originalUriBaseIds", '{');
   write_uri(&json, ROOT_ID, sources->root);
   json_close(&json, '}');
   write_results(&json, report, sources);
   json_close(&json, '}');
   json_close(&json, ']');
   json_close(&json, '}');
}
