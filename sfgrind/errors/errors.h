/* Reports, through Valgrind's error manager.
 *
 * A report is built as text when it is found, so that it outlives the tasks it speaks of.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ERRORS_ERRORS_H
#define SFGRIND_ERRORS_ERRORS_H

#include "model/model.h"
#include "tool/valgrind_api.h"

/* Their names are stored in suppression files and XML reports. */
typedef enum {
   ERROR_RACE,
   ERROR_ANNOTATION,
   ERROR_COMMUTATIVITY,
   ERROR_PURITY,
   ERROR_ENGINE,
   ERROR_POSSIBLE,
   ERROR_UNCHECKED, /* only counted, under --strict=yes; it has no suppression */
   ERROR_KINDS
} ReportKind;

typedef struct Report Report;

void errors_register(void);

/* The report's own stack is the running thread's, unless report_set_stack gives another. */
Report *report_begin(ReportKind kind, const HChar *format, ...) PRINTF_CHECK(2, 3);
void report_set_stack(Report *report, ExeContext *stack);
/* A further line, with a stack or NULL. */
void report_remark(Report *report, ExeContext *stack, const HChar *format, ...) PRINTF_CHECK(3, 4);
/* The first remark's stack is that of an earlier access, which suppressions also match. */
void report_has_two_accesses(Report *report);
/* It will be counted and held against the suppressions, but not printed. */
void report_hide(Report *report);
/* Describes the address after the remarks so far. */
void report_address(Report *report, Addr address);
/* Where to print further elements of the XML form; NULL without --xml=yes. */
XArray *report_xml(Report *report);
/* Takes the report over. Returns false if it was suppressed. */
bool report_submit(Report *report, UWord identity);

bool errors_already_shown(ReportKind kind, UWord identity);
UInt errors_shown(ReportKind kind);

/* A `Not checked:` line has been printed. */
void errors_count_unchecked(void);

void errors_misuse(const HChar *request, Misuse misuse);
void errors_left_open(ThreadId tid, Misuse misuse, ExeContext *where);

#endif
