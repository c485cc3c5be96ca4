/* The third outcome of a run: the parts of it that were not looked at.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ERRORS_NOTES_H
#define SFGRIND_ERRORS_NOTES_H

#include "tool/valgrind_api.h"

/* Says once, whatever the verbosity, what was not checked. */
void not_checked(const HChar *format, ...) PRINTF_CHECK(1, 2);
void errors_note_exec(Addr path);
void errors_note_fork(void);
bool errors_in_forked_child(void);

/* The tool has run out of something. */
__attribute__((noreturn)) void errors_stop_run(const HChar *what);

#endif
