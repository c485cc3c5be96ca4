/* --explain: which order or rule excused each conflict on one variable.
 *
 * History drops what is ordered and skips what it has seen, so the inquiry keeps accesses of its
 * own, and puts the same questions to the model and the verdict.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_EVENTS_INQUIRY_H
#define SFGRIND_EVENTS_INQUIRY_H

#include "process/site.h"
#include "verdict/rules.h"

/* None of these does anything without the option. */

/* An access has just been made and checked, or was left unchecked by `unchecked_by`. */
void inquiry_access(Addr address, const Site *site, UWord unchecked_by);
/* The running task may have been ordered after others. */
void inquiry_note_event(void);
/* What the memory held has died. */
void inquiry_forget(Range range);
void inquiry_finish(void);

#endif
