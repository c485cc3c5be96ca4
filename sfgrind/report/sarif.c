/* SARIF 2.1.0, for code scanning.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/json.h"
#include "report/line_hash.h"
#include "report/writers.h"

#include <string.h>

#define ROOT_ID "SRCROOT"

/* In a message, brackets would make a link and braces a placeholder. */
static void append_literal(GString *message, const char *text)
{
   for (; *text; text++) {
      if (strchr("[]\\{}", *text))
         g_string_append_c(message, *text == '{' || *text == '}' ? *text : '\\');
      g_string_append_c(message, *text);
   }
}

static void write_marked_up(Json *json, const char *name, const GString *message)
{
   json_open(json, name, '{');
   json_string(json, "text", message->str);
   json_close(json, '}');
}

static void write_message(Json *json, const char *name, const char *text)
{
   g_autoptr(GString) message = g_string_new(NULL);
   append_literal(message, text);
   write_marked_up(json, name, message);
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

/* Code scanning shows no result without a region, so a place without a line gets the first. */
static void write_physical_location(Json *json, const Place *place, const Sources *sources)
{
   g_autofree char *source = sources_path(sources, place);
   if (!source && !place->object)
      return;
   g_autofree char *object = sources_path(sources, &(Place){.file = place->object});
   json_open(json, "physicalLocation", '{');
   write_uri(json, "artifactLocation", source ? source : object);
   json_open(json, "region", '{');
   json_number(json, "startLine", source && place->line ? place->line : 1);
   json_close(json, '}');
   json_close(json, '}');
}

/* `id` is 0 unless a message links to it. */
static void write_location(Json *json, const char *name, guint id, const Place *place,
                           const char *message, const Sources *sources)
{
   json_open(json, name, '{');
   if (id)
      json_number(json, "id", id);
   write_physical_location(json, place, sources);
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
         write_location(json, "location", 0, frame, NULL, sources);
         json_string(json, "module", frame->object);
         json_close(json, '}');
      }
      json_close(json, ']');
      json_close(json, '}');
   }
   json_close(json, ']');
}

static gboolean is_line_under_root(const Place *place, const Sources *sources)
{
   g_autofree char *path = place->line ? sources_path(sources, place) : NULL;
   return path && !g_path_is_absolute(path);
}

/* An alert can be shown only on a line of the repository. Failing the current access, that is the
 * earlier one, or else the nearest caller. The last resort is the input that holds the finding. */
static Place primary_place(const Finding *finding, const Sources *sources)
{
   Place current = finding->accesses[CURRENT].place;
   for (guint side = 0; side < MAX(finding->access_count, 1); side++)
      if (is_line_under_root(&finding->accesses[side].place, sources))
         return finding->accesses[side].place;
   for (guint i = 0; i < finding->notes->len; i++) {
      const GArray *frames = finding_note(finding, i)->frames;
      for (guint depth = 0; depth < frames->len; depth++)
         if (is_line_under_root(&g_array_index(frames, Place, depth), sources))
            return g_array_index(frames, Place, depth);
   }
   if (!current.file && !current.object)
      current.object = finding->files->pdata[0];
   return current;
}

enum { EARLIER_ID = 1, CURRENT_ID };

static void append_link(GString *message, const Place *place, guint id)
{
   g_string_append(message, " in [");
   append_literal(message, place_describe(place));
   g_string_append_printf(message, "](%u)", id);
}

static void write_result_message(Json *json, const Finding *finding, gboolean links_current)
{
   g_autoptr(GString) message = g_string_new(NULL);
   append_literal(message, finding_note(finding, 0)->text);
   if (links_current)
      append_link(message, &finding->accesses[CURRENT].place, CURRENT_ID);
   if (finding->access_count) {
      g_string_append(message, " is unordered with an earlier ");
      append_literal(message, finding->accesses[EARLIER].summary);
      append_link(message, &finding->accesses[EARLIER].place, EARLIER_ID);
      g_string_append_c(message, '.');
   }
   if (finding->hint) {
      g_string_append_c(message, ' ');
      append_literal(message, finding->hint);
   }
   write_marked_up(json, "message", message);
}

static void write_related(Json *json, const Access *access, guint id, const Sources *sources)
{
   const char *label =
      interned("The %s %s", id == EARLIER_ID ? "earlier" : "later", access->summary);
   write_location(json, NULL, id, &access->place, label, sources);
}

static void write_message_and_locations(Json *json, const Finding *finding, const Place *primary,
                                        const Sources *sources)
{
   const Place *current = &finding->accesses[CURRENT].place;
   gboolean links_current =
      finding->access_count && (primary->file != current->file || primary->line != current->line);
   write_result_message(json, finding, links_current);
   json_open(json, "locations", '[');
   write_location(json, NULL, 0, primary, NULL, sources);
   json_close(json, ']');
   if (!finding->access_count)
      return;
   json_open(json, "relatedLocations", '[');
   write_related(json, &finding->accesses[EARLIER], EARLIER_ID, sources);
   if (links_current)
      write_related(json, &finding->accesses[CURRENT], CURRENT_ID, sources);
   json_close(json, ']');
}

/* Leaves out line numbers, so that an alert survives edits. A count tells its likes apart. */
static const char *function_pair(const Finding *finding, GHashTable *counts)
{
   const char *key = finding_key(finding, SAME_FUNCTIONS);
   guint count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, key)) + 1;
   g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, key, -1);
   g_hash_table_insert(counts, (char *)key, GUINT_TO_POINTER(count));
   return interned("%.32s:%u", digest, count);
}

/* GitHub reads only the line's hash, so where there is no line the other stands in for it. */
static void write_fingerprints(Json *json, const char *pair, const Place *primary,
                               const Sources *sources)
{
   g_autoptr(GString) source = primary->line ? sources_bytes(sources, primary) : NULL;
   g_autofree char *hash = source ? line_hash(source, primary->line) : NULL;
   json_open(json, "partialFingerprints", '{');
   json_string(json, "primaryLocationLineHash", hash ? hash : pair);
   json_string(json, "functionPair/v1", pair);
   json_close(json, '}');
}

static void write_results(Json *json, const Report *report, const Sources *sources)
{
   g_autoptr(GHashTable) counts = g_hash_table_new(NULL, NULL);
   json_open(json, "results", '[');
   for (guint i = 0; i < report->findings->len; i++) {
      const Finding *finding = report->findings->pdata[i];
      Place primary = primary_place(finding, sources);
      json_open(json, NULL, '{');
      json_string(json, "ruleId", finding->kind->rule);
      json_number(json, "ruleIndex", finding->kind - kinds);
      json_string(json, "level", finding_is_possible(finding) ? "warning" : "error");
      write_message_and_locations(json, finding, &primary, sources);
      write_stacks(json, finding, sources);
      write_fingerprints(json, function_pair(finding, counts), &primary, sources);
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
      json_open(json, NULL, '{');
      json_string(json, "level", "warning");
      write_message(json, "message",
                    interned("Not checked: %s (%s)", gap->text, files_describe(gap->files)));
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
