/* Gives meaning to the elements of protocol 4 and of sfgrind's additions. Unknown ones are skipped.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/load.h"

#include "report/decode.h"
#include "report/xml.h"

#include <string.h>

enum { MAX_INPUT_MIB = 512, NEWEST_FORMAT = 1 };

typedef struct {
   Report *report;
   Run run;
   GHashTable *bugs; /* by the number of their group in this file */
   gboolean named_tool, foreign, complained;
} Loader;

static void add_gap(Loader *loader, const char *text)
{
   report_add_gap(loader->report, g_intern_string(text), loader->run.file);
}

/* Only a file's first fault is told: the others tend to follow from it. */
static G_GNUC_PRINTF(3, 4) void complain(Loader *loader, int line, const char *format, ...)
{
   if (loader->complained)
      return;
   va_list arguments;
   va_start(arguments, format);
   g_autofree char *raw = g_strdup_vprintf(format, arguments);
   va_end(arguments);
   g_autofree char *message = g_utf8_make_valid(raw, -1);
   for (char *at = message; *at; at++)
      *at = g_ascii_iscntrl(*at) ? '?' : *at;
   g_printerr("sfgrind-report: %s%s: %s\n", loader->run.file, line ? interned(":%d", line) : "",
              message);
   add_gap(loader, interned("the input is bad: %s", message));
   loader->complained = loader->report->has_bad_input = TRUE;
}

static const char *required(Loader *loader, const Element *element, const char *name)
{
   const char *text = xml_text(element, name);
   if (!text)
      complain(loader, element->line, "<%s> has no <%s>", element->name, name);
   return text ? text : g_intern_static_string("?");
}

static guint number_of(Loader *loader, const Element *element, const char *name)
{
   const char *text = xml_text(element, name);
   guint64 number = 0;
   if (text && !g_ascii_string_to_unsigned(text, 10, 0, G_MAXINT, &number, NULL))
      complain(loader, xml_child(element, name)->line,
               "<%s> holds \"%.40s\", not a number up to %d", name, text, G_MAXINT);
   return (guint)number;
}

static gboolean has_known_format(Loader *loader, const Element *element)
{
   guint format = number_of(loader, element, "format");
   if (format > NEWEST_FORMAT)
      complain(loader, element->line, "<%s> is in format %u, which needs a newer sfgrind-report",
               element->name, format);
   return format <= NEWEST_FORMAT;
}

static Place read_place(Loader *loader, const Element *element)
{
   return (Place){xml_text(element, "ip"),      xml_text(element, "fn"),
                  xml_text(element, "dir"),     xml_text(element, "file"),
                  xml_text(element, "obj"),     number_of(loader, element, "line"),
                  xml_text(element, "function")};
}

static void add_note(Finding *finding, const char *text)
{
   Note note = {text, g_array_new(FALSE, FALSE, sizeof(Place))};
   g_array_append_val(finding->notes, note);
}

static void read_stack(Loader *loader, const Element *stack, GArray *frames)
{
   for (guint i = 0; i < stack->children->len; i++)
      if (xml_is(stack->children->pdata[i], "frame")) {
         Place place = read_place(loader, stack->children->pdata[i]);
         g_array_append_val(frames, place);
      }
}

static const char *read_locks(Loader *loader, const Element *access)
{
   g_autoptr(GString) text = g_string_new(NULL);
   for (guint i = 0; i < access->children->len; i++) {
      const Element *lock = access->children->pdata[i];
      if (!xml_is(lock, "lock"))
         continue;
      Place taken = read_place(loader, lock);
      g_string_append_printf(text, "%s%s%s", text->len ? "; " : "", required(loader, lock, "name"),
                             g_strcmp0(xml_text(lock, "mode"), "shared") ? "" : " for reading");
      if (taken.file)
         g_string_append_printf(text, ", taken at %s:%u", taken.file, taken.line);
   }
   return text->len ? g_intern_string(text->str) : NULL;
}

static void read_access(Loader *loader, const Element *element, Finding *finding)
{
   const char *role = required(loader, element, "role");
   guint side = g_str_equal(role, "earlier") ? EARLIER : CURRENT;
   if (finding->accesses[side].summary || (side == CURRENT && !g_str_equal(role, "current"))) {
      complain(loader, element->line, "<race> needs one current and one earlier <access>");
      return;
   }
   const char *type = required(loader, element, "type");
   const char *size = xml_text(element, "size");
   const char *summary =
      size && !g_str_equal(type, "operation") ? interned("%s of size %s", type, size) : type;
   Access *access = &finding->accesses[side];
   const Element *unwound = xml_child(element, "unwound");
   *access = (Access){.summary = summary,
                      .task = xml_text(element, "task"),
                      .by = xml_text(element, "by"),
                      .place = read_place(loader, element),
                      .unwound = unwound ? read_place(loader, unwound) : (Place){0},
                      .locks = read_locks(loader, element)};
   finding->access_count++;

   /* Without line numbers, only the instruction tells two places in one function apart. */
   const GArray *frames = side < finding->notes->len ? finding_note(finding, side)->frames : NULL;
   for (guint i = 0; frames && i < frames->len && !access->place.ip; i++) {
      const Place *frame = &g_array_index(frames, Place, i);
      if (frame->object == access->place.object && frame->function == access->place.function)
         access->place.ip = frame->ip;
   }
}

static Task read_task(Loader *loader, const Element *element)
{
   return (Task){required(loader, element, "id"), xml_text(element, "parent"),
                 xml_text(element, "type"),       xml_text(element, "name"),
                 xml_text(element, "state"),      number_of(loader, element, "skipped"),
                 read_place(loader, element)};
}

static void read_race(Loader *loader, const Element *race, Finding *finding)
{
   for (guint i = 0; i < race->children->len; i++) {
      const Element *child = race->children->pdata[i];
      if (xml_is(child, "access")) {
         read_access(loader, child, finding);
      } else if (xml_is(child, "task")) {
         Task task = read_task(loader, child);
         g_array_append_val(finding->tasks, task);
      }
   }
   finding->unjoined = xml_text(race, "unjoined");
   finding->hint = xml_text(race, "hint");
   finding->memory = xml_text(race, "memory");
   finding->diagnosis = xml_text(race, "diagnosis");
   const Element *doubt = xml_child(race, "doubt");
   if (doubt) {
      finding->hint =
         interned("It may be no race (%s): %s. %s", required(loader, doubt, "rule"),
                  required(loader, doubt, "reason"), required(loader, doubt, "remedy"));
      finding->unjoined = finding->diagnosis = NULL;
   }
   if (finding->access_count != SIDES) {
      complain(loader, race->line, "<race> needs one current and one earlier <access>");
      finding->access_count = 0;
   }
}

static gboolean is_users(const Place *frame)
{
   const char *object = frame->object ? frame->object : "";
   return frame->file && !g_str_equal(frame->file, "sfgrind.h") && !g_strrstr(object, "/vgpreload_")
          && !g_str_has_prefix(object, "/usr/lib") && !g_str_has_prefix(object, "/lib");
}

/* The innermost frame with a source line outside the tool and the system, else the innermost. */
static Place users_place(const GArray *frames)
{
   for (guint i = 0; i < frames->len; i++)
      if (is_users(&g_array_index(frames, Place, i)))
         return g_array_index(frames, Place, i);
   return frames->len > 0 ? g_array_index(frames, Place, 0) : (Place){0};
}

static void read_error(Loader *loader, const Element *error)
{
   Finding *finding = finding_new();
   const char *kind = required(loader, error, "kind");
   for (finding->kind = kinds; finding->kind->xml_name; finding->kind++)
      if (g_str_equal(finding->kind->xml_name, kind))
         break;
   add_note(finding, required(loader, error, "what"));
   for (guint i = 0; i < error->children->len; i++) {
      const Element *child = error->children->pdata[i];
      if (xml_is(child, "auxwhat"))
         add_note(finding, g_intern_string(child->text->str));
      else if (xml_is(child, "xauxwhat"))
         add_note(finding, required(loader, child, "text"));
      else if (xml_is(child, "stack"))
         read_stack(loader, child, finding_note(finding, finding->notes->len - 1)->frames);
   }
   const Element *race = xml_child(error, "race");
   if (race && has_known_format(loader, race))
      read_race(loader, race, finding);
   if (finding->access_count == 0)
      finding->accesses[CURRENT].place = users_place(finding_note(finding, 0)->frames);
   const char *group = finding->access_count ? xml_text(race, "group") : NULL;
   Finding *bug = group ? g_hash_table_lookup(loader->bugs, group) : NULL;
   finding->bug = bug ? bug : finding;
   finding = report_add_finding(loader->report, finding, loader->run.file);
   if (group && !bug)
      g_hash_table_insert(loader->bugs, (char *)group, finding->bug);
}

static void read_tool(Loader *loader, const Element *element)
{
   loader->named_tool = TRUE;
   loader->foreign = !g_str_equal(element->text->str, "sfgrind");
   if (loader->foreign)
      complain(loader, element->line, "written by \"%.40s\", not by sfgrind", element->text->str);
}

static void read_not_checked(Loader *loader, const Element *element)
{
   static const char label[] = "Not checked: ";
   const char *text = required(loader, element, "what");
   add_gap(loader, g_str_has_prefix(text, label) ? text + sizeof label - 1 : text);
}

static void read_summary(Loader *loader, const Element *element)
{
   if (!has_known_format(loader, element))
      return;
   loader->run.engine = xml_text(element, "engine");
   loader->run.tasks = xml_text(element, "tasks");
   loader->run.work = xml_text(element, "work");
   loader->run.span = xml_text(element, "span");
   for (guint i = 0; i < element->children->len; i++) {
      const Element *child = element->children->pdata[i];
      if (xml_is(child, "stalesource"))
         g_printerr("sfgrind-report: %s: warning: %s was newer than the binary, and was not used\n",
                    loader->run.file, child->text->str);
   }
}

/* Later versions of the protocol keep the elements read here. */
static void read_element(const Element *element, void *data)
{
   Loader *loader = data;
   if (loader->foreign)
      return;
   if (xml_is(element, "error"))
      read_error(loader, element);
   else if (xml_is(element, "protocoltool"))
      read_tool(loader, element);
   else if (xml_is(element, "protocolversion")
            && !g_ascii_string_to_unsigned(element->text->str, 10, 4, G_MAXINT, NULL, NULL))
      complain(loader, element->line, "protocol \"%.40s\" is not 4 or later", element->text->str);
   else if (xml_is(element, "args"))
      loader->run.program = xml_text(xml_child(element, "argv"), "exe");
   else if (xml_is(element, "notchecked"))
      read_not_checked(loader, element);
   else if (xml_is(element, "fatal_signal"))
      add_gap(loader, interned("the rest of the program, which died of %s",
                               required(loader, element, "signame")));
   else if (xml_is(element, "sfsummary"))
      read_summary(loader, element);
}

/* GMarkup puts "Error on line 3 char 7: " before its own messages. */
static const char *without_position(const GError *error)
{
   const char *colon = g_strstr_len(error->message, -1, ": ");
   return colon && g_str_has_prefix(error->message, "Error on line") ? colon + 2 : error->message;
}

void load_file(Report *report, const char *path)
{
   g_autofree char *name = decode_text(path, strlen(path));
   g_autoptr(GHashTable) bugs = g_hash_table_new(NULL, NULL);
   Loader loader = {.report = report, .bugs = bugs, .run.file = g_intern_string(name)};
   g_autoptr(GError) error = NULL;
   int stray_line = 0;
   g_autofree char *text = decode_file(path, MAX_INPUT_MIB, &stray_line, &error);
   int line = 0;
   XmlOutcome outcome = text ? xml_read(text, read_element, &loader, &line, &error) : XML_BAD;
   if (stray_line && outcome != XML_BAD)
      g_printerr("sfgrind-report: %s:%d: warning: bytes that are not UTF-8 are read as Latin-1\n",
                 name, stray_line);
   if (outcome == XML_BAD) {
      complain(&loader, line, "%s%s", without_position(error),
               text && g_str_has_prefix(text, "==") ? "; run the tool with --xml=yes" : "");
   } else if (outcome == XML_CUT_SHORT) {
      g_printerr("sfgrind-report: %s:%d: warning: the file is cut short; its complete reports "
                 "are kept\n",
                 name, line);
      add_gap(&loader, "the rest of a run whose XML file is cut short");
   } else if (!loader.named_tool) {
      complain(&loader, 1, "no <protocoltool> says that sfgrind wrote this");
   }
   g_array_append_val(report->runs, loader.run);
}
