/* RULE_IGNORED_CODE.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_VERDICT_IGNORED_H
#define SFGRIND_VERDICT_IGNORED_H

#include "process/site.h"

bool site_is_ignored(const Site *site);

/* The instruction is about to run, so a pattern that matches it has a use. */
void ignored_note_code(Addr ip);

#endif
