/* Reading and matching suppressions. The core matches their frames.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ERRORS_SUPPRESSION_H
#define SFGRIND_ERRORS_SUPPRESSION_H

#include "errors/errors.h"

const HChar *suppression_kind_name(ReportKind kind);
Bool suppression_recognise(const HChar *name, Supp *suppression);
Bool suppression_read_extra(Int file, HChar **buffer, SizeT *size, Int *line, Supp *suppression);
/* `variable` is "" if there is none. */
bool suppression_covers(const Supp *suppression, ReportKind kind, const HChar *variable);
/* A report that was suppressed at one address says nothing of those with another number. */
UWord suppression_scope(Addr address);

#endif
