/* Adds one of the tool's XML files to a report.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef REPORT_LOAD_H
#define REPORT_LOAD_H

#include "report/report.h"

/* Keeps every complete finding. A fault is printed, and noted in the report as a gap. */
void load_file(Report *report, const char *path);

#endif
