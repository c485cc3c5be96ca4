/* Finds the source files that a report names, also when the program was built elsewhere.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef REPORT_SOURCES_H
#define REPORT_SOURCES_H

#include "report/report.h"

typedef struct {
   char *root; /* absolute, with a slash at its end */
   GHashTable *lines_by_path;
} Sources;

Sources *sources_new(const char *root);
void sources_free(Sources *sources);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Sources, sources_free)

/* The place's file: relative to the root if it lies there, else absolute. NULL if it has none.
 * It is spelled as on disk, so it need not be UTF-8. */
char *sources_path(const Sources *sources, const Place *place);
/* The lines of the place's file, or NULL. Only files under the root are read. */
const GPtrArray *sources_lines(Sources *sources, const Place *place);
/* The same file as it is stored, or NULL. The caller frees it. */
GString *sources_bytes(const Sources *sources, const Place *place);

#endif
