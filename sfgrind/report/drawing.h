/* Draws a conflict's tasks as inline SVG, styled by the page.
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef REPORT_DRAWING_H
#define REPORT_DRAWING_H

#include "report/report.h"

/* The finding has both accesses and at least one task. */
void draw_tasks(GString *out, const Finding *finding);

#endif
