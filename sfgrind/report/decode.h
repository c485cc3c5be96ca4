/* Reads a file as UTF-8, however it was saved.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef REPORT_DECODE_H
#define REPORT_DECODE_H

#include <glib.h>

/* Follows a byte-order mark or an XML declaration, and turns bytes that fit neither into U+FFFD.
 * Sets `stray_line` to the first line with such a byte, if any. The error's message does not name
 * the file. */
char *decode_file(const char *path, gsize limit_mib, int *stray_line, GError **error);

#endif
