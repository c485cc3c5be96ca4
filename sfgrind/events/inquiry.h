/* --explain and --trace-races. Both watch what history and the verdict decide, and decide nothing.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_EVENTS_INQUIRY_H
#define SFGRIND_EVENTS_INQUIRY_H

#include "process/site.h"
#include "verdict/rules.h"

/* None of these does anything without its option. */
void inquiry_start(void);

/* An access is about to be checked, or is left unchecked by `unchecked_by`. */
void inquiry_access(Addr address, const Site *site, UWord unchecked_by);
/* The running task may have been ordered after others. */
void inquiry_note_event(void);
void inquiry_finish(void);

#endif
