/* Reads a file as UTF-8, however it was saved.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef REPORT_DECODE_H
#define REPORT_DECODE_H

#include <glib.h>

/* The bytes as they are. The error's message does not name the file. */
GString *read_bytes(const char *path, gsize limit_mib, GError **error);

/* Keeps what is UTF-8, and takes other bytes for Latin-1 as Windows extends it. One path or one XML
 * file may mix the two, since the tool copies names as it finds them. */
char *decode_text(const char *text, gsize length);
/* The way back, or NULL if the text has no such spelling. */
char *encode_as_latin1(const char *text);

/* Follows a byte-order mark or an XML declaration, and else does as decode_text. Sets `stray_line`
 * to the first line that it took for Latin-1, if any. */
char *decode_file(const char *path, gsize limit_mib, int *stray_line, GError **error);

#endif
