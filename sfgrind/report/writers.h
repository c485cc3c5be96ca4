/* The output formats. Each appends the whole report to `out`.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef REPORT_WRITERS_H
#define REPORT_WRITERS_H

#include "report/report.h"
#include "report/sources.h"

typedef void Writer(GString *out, const Report *report, Sources *sources);

Writer write_text, write_sarif, write_html;

/* A finding's sentences and stacks, as the tool prints them. */
void write_notes(GString *out, const Finding *finding);

#endif
