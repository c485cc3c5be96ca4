/* Reads Valgrind's XML as a series of small trees, one for each child of the root.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef REPORT_XML_H
#define REPORT_XML_H

#include <glib.h>

typedef struct Element {
   char *name;
   GString *text; /* trimmed, on one line, without control characters */
   int line;
   GPtrArray *children;
} Element;

typedef void ElementHandler(const Element *element, void *data);

typedef enum { XML_COMPLETE, XML_CUT_SHORT, XML_BAD } XmlOutcome;

/* Hands over each complete child of <valgrindoutput>, up to the end or the first fault.
 * Sets the line at which it stopped, and for a bad file the error. */
XmlOutcome xml_read(const char *text, ElementHandler *handle, void *data, int *line,
                    GError **error);

/* These take NULL, and return it where there is no such child or it is empty. The text is
 * interned. */
const Element *xml_child(const Element *element, const char *name);
const char *xml_text(const Element *element, const char *name);

static inline gboolean xml_is(const Element *element, const char *name)
{
   return g_str_equal(element->name, name);
}

#endif
