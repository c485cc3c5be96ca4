/* A runtime that does what the tool has no model for: it has an entry point or a layout of another
 * release. Order may be missing from then on, so later conflicts are only possible races.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_VERDICT_UNKNOWN_RUNTIME_H
#define SFGRIND_VERDICT_UNKNOWN_RUNTIME_H

#include "process/doubt_terms.h"
#include "process/site.h"

/* Says `what` on a `Not checked:` line, once. */
void unknown_runtime_met(DoubtReach reach, const HChar *what);
/* The same, for an entry point and for an object, such as "TBB's task". Both doubt any order. */
void unknown_runtime_called(const HChar *function);
void unknown_runtime_has_layout(const HChar *object);
bool unknown_runtime_may_explain(const Site *later, const Site *earlier);

#endif
