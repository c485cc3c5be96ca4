/* Words for tasks and strands.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ERRORS_DESCRIBE_H
#define SFGRIND_ERRORS_DESCRIBE_H

#include "errors/errors.h"
#include "errors/place.h"
#include "model/strand.h"

/* "the root task", "task 2", "OpenMP thread 3". */
Phrase describe_task(const Task *task);
/* The same, with the chunk if there is one. */
Phrase describe_strand(const Strand *strand, bool blurred);

/* The construct that the strand's work comes from; NULL for the root task. */
ExeContext *strand_origin(const Strand *strand);

const HChar *task_kind_name(const Task *task);
/* Adds where the task, or the strand's chunk, comes from. */
void describe_origin(Report *report, const Task *task);
void describe_strand_origin(Report *report, const Strand *strand);

#endif
