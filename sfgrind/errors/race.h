/* Reports of races and of operations that do not commute.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ERRORS_RACE_H
#define SFGRIND_ERRORS_RACE_H

#include "errors/errors.h"
#include "errors/text.h"
#include "model/strand.h"
#include "process/site.h"

typedef struct {
   const Strand *strand;
   ExeContext *stack;
   const HChar *type; /* "read", "write" or "operation" */
   SizeT size;
   bool blurred;
   const Site *site;    /* NULL for an operation */
   ExeContext *unwound; /* set by race.c: the stack before the site's caller was put in */
} RaceSide;

/* Why a race is only a possible one. A race that is definite may still have a remedy for the one
 * assumption behind it, that a move in task-parallel code is plain. */
typedef struct {
   const HChar *rule, *reason;
   Phrase remedy;
} Doubt;

typedef struct {
   Addr address;    /* the first byte that both touch */
   Addr start;      /* of the current access */
   bool is_past;    /* the current access is not the one being made */
   bool ends_frame; /* the write is the return of the function whose frame it is */
   RaceSide current, earlier;
   Doubt doubt;
} Race;

/* Each pair of source lines is reported once, in full if it is the first of its group. False if a
 * suppression covers it. */
bool race_report(const Race *race);
/* To be submitted later, with `*identity`, or never. */
Report *race_describe_possible(const Race *race, UWord *identity);
void race_report_clash(const Race *race, uintptr_t operation, uintptr_t earlier_operation);

#endif
