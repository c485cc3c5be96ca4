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
/* The first remark's stack is that of an earlier access. Suppressions also match `earlier`, and the
 * function of either access's place. `shown` is printed in place of the report's own stack, and a
 * generated suppression names the function of `to_suppress`. */
void report_has_two_accesses(Report *report, ExeContext *shown, ExeContext *earlier,
                             ExeContext *to_suppress);
/* For suppressions by variable. */
void report_set_variable(Report *report, const HChar *variable);
/* It adds to one that has been printed: it is held against the suppressions, and is no error. */
void report_as_addition(Report *report);
/* It will be counted and held against the suppressions, but not printed. */
void report_hide(Report *report);
/* Has the core describe the address, after the remarks so far. */
void report_core_description(Report *report, Addr address);
/* Where to print further elements of the XML form; NULL without --xml=yes. */
XArray *report_xml(Report *report);
/* Takes the report over. Returns false if it was suppressed. */
bool report_submit(Report *report, UWord identity);

/* Whether a group's further races are printed only as additions to its first. */
bool errors_are_grouped(void);
void errors_print_addition(const HChar *format, ...) PRINTF_CHECK(1, 2);
void errors_end_additions(void);

bool errors_already_shown(ReportKind kind, UWord identity);
UInt errors_shown(ReportKind kind);

/* A `Not checked:` line has been printed. */
void errors_count_unchecked(void);

void errors_misuse(const HChar *request, Misuse misuse);
void errors_left_open(ThreadId tid, Misuse misuse, ExeContext *where);

#endif
