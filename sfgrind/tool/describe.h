/* Words for tasks, strands and places in the source.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_TOOL_DESCRIBE_H
#define SFGRIND_TOOL_DESCRIBE_H

#include "model/strand.h"
#include "tool/errors.h"

typedef struct {
   HChar text[160];
} Phrase;

/* "the root task", "task 2", "OpenMP thread 3". */
Phrase describe_task(const Task *task);
/* The same, with the chunk if there is one. */
Phrase describe_strand(const Strand *strand, bool blurred);
Phrase capitalised(Phrase made);
const HChar *task_kind_name(const Task *task);
/* Adds where the task, or the strand's chunk, comes from. */
void describe_origin(Report *report, const Task *task);
void describe_strand_origin(Report *report, const Strand *strand);

ExeContext *without_runtime_frames(ExeContext *stack);

/* A stack's first frame in the user's own source, inlined ones included, */
Phrase place_text(ExeContext *stack);           /* as "sum.c:31", or as near as is known */
UWord place_identity(ExeContext *stack);        /* as a hash, equal for equal lines */
void place_xml(XArray *xml, ExeContext *stack); /* as the elements of a <frame> */
Phrase place_function(ExeContext *stack);
Addr place_ip(ExeContext *stack);

#endif
