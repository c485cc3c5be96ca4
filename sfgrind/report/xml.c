/* Builds elements from GMarkup's events.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/xml.h"

enum { MAX_DEPTH = 64 };

typedef struct {
   GPtrArray *open; /* the root first; owns its elements */
   gboolean root_seen;
   ElementHandler *handle;
   void *data;
} Reader;

static void element_free(void *data)
{
   Element *element = data;
   g_free(element->name);
   g_string_free(element->text, TRUE);
   g_ptr_array_unref(element->children);
   g_free(element);
}

/* GMarkup has already counted a newline that follows what it last read. */
static int line_of(GMarkupParseContext *context)
{
   int line;
   int column;
   g_markup_parse_context_get_position(context, &line, &column);
   return column == 1 && line > 1 ? line - 1 : line;
}

static void start_element(GMarkupParseContext *context, const char *name,
                          const char **attributes G_GNUC_UNUSED, const char **values G_GNUC_UNUSED,
                          void *data, GError **error)
{
   Reader *reader = data;
   const char *fault = NULL;
   if (reader->open->len == MAX_DEPTH)
      fault = "elements nest more than 64 deep";
   else if (reader->open->len == 0 && !g_str_equal(name, "valgrindoutput") && !reader->root_seen)
      fault = "not Valgrind's XML, which begins with <valgrindoutput>";
   else if (reader->root_seen && (reader->open->len == 0 || g_str_equal(name, "valgrindoutput")))
      fault = "output of a second process; put %p in the name given to --xml-file";
   if (fault) {
      g_set_error_literal(error, G_MARKUP_ERROR, G_MARKUP_ERROR_INVALID_CONTENT, fault);
      return;
   }
   Element *element = g_new(Element, 1);
   *element = (Element){g_strdup(name), g_string_new(NULL), line_of(context),
                        g_ptr_array_new_with_free_func(element_free)};
   g_ptr_array_add(reader->open, element);
   reader->root_seen = TRUE;
}

static void end_element(GMarkupParseContext *context G_GNUC_UNUSED, const char *name G_GNUC_UNUSED,
                        void *data, GError **error G_GNUC_UNUSED)
{
   Reader *reader = data;
   Element *element = g_ptr_array_steal_index(reader->open, reader->open->len - 1);
   while (element->text->len > 0 && element->text->str[element->text->len - 1] == ' ')
      g_string_truncate(element->text, element->text->len - 1);
   if (reader->open->len > 1) {
      const Element *parent = reader->open->pdata[reader->open->len - 1];
      g_ptr_array_add(parent->children, element);
      return;
   }
   if (reader->open->len == 1)
      reader->handle(element, reader->data);
   element_free(element);
}

static void add_text(GMarkupParseContext *context G_GNUC_UNUSED, const char *text, gsize length,
                     void *data, GError **error G_GNUC_UNUSED)
{
   const Reader *reader = data;
   if (reader->open->len < 2)
      return;
   GString *into = ((Element *)reader->open->pdata[reader->open->len - 1])->text;
   for (const char *at = text; at < text + length; at = g_utf8_next_char(at)) {
      gunichar character = g_utf8_get_char(at);
      if (character == ' ' || !g_unichar_iscntrl(character)) {
         if (character != ' ' || into->len > 0)
            g_string_append_unichar(into, character);
      } else if (!g_ascii_isspace(*at)) {
         g_string_append(into, "\xEF\xBF\xBD");
      } else if (into->len > 0) {
         g_string_append_c(into, ' ');
      }
   }
}

XmlOutcome xml_read(const char *text, ElementHandler *handle, void *data, int *line, GError **error)
{
   static const GMarkupParser parser = {start_element, end_element, add_text, NULL, NULL};
   g_autoptr(GPtrArray) open = g_ptr_array_new_with_free_func(element_free);
   Reader reader = {open, FALSE, handle, data};
   g_autoptr(GMarkupParseContext) context =
      g_markup_parse_context_new(&parser, G_MARKUP_TREAT_CDATA_AS_TEXT, &reader, NULL);
   gboolean parsed = g_markup_parse_context_parse(context, text, -1, error);
   *line = line_of(context);
   if (!parsed)
      return XML_BAD;
   if (open->len > 0)
      return XML_CUT_SHORT;
   return g_markup_parse_context_end_parse(context, error) ? XML_COMPLETE : XML_BAD;
}

const Element *xml_child(const Element *element, const char *name)
{
   for (guint i = 0; element && i < element->children->len; i++)
      if (xml_is(element->children->pdata[i], name))
         return element->children->pdata[i];
   return NULL;
}

const char *xml_text(const Element *element, const char *name)
{
   const Element *child = xml_child(element, name);
   return child && child->text->len > 0 ? g_intern_string(child->text->str) : NULL;
}
