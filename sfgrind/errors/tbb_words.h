/* What reports say about oneTBB's tasks.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ERRORS_TBB_WORDS_H
#define SFGRIND_ERRORS_TBB_WORDS_H

#include "errors/diagnosis.h"

/* Such a task ends before its algorithm returns. */
bool is_piece_of_algorithm(const Task *task);
/* Follows the task's name, and precedes the stack of its origin. */
const HChar *tbb_origin(const Task *task);
/* How to keep the task apart from an access at the place `before`. */
void tbb_hint(Diagnosis *diagnosis, const Task *task, const HChar *before);

#endif
