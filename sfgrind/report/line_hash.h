/* The fingerprint by which GitHub's code scanning follows a line through edits.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef REPORT_LINE_HASH_H
#define REPORT_LINE_HASH_H

#include <glib.h>

/* SARIF's primaryLocationLineHash, from the file's bytes. NULL if it has no such line. */
char *line_hash(const GString *source, guint line);

#endif
