/* Printing, counting and suppressing reports.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/errors.h"
#include "errors/describe.h"
#include "errors/notes.h"
#include "errors/stack.h"
#include "errors/suppression.h"
#include "process/thread.h"
#include "tool/options.h"

enum { MOST_REMARKS = 24 };

typedef struct {
   HChar *text;
   ExeContext *stack;
} Remark;

struct Report {
   ReportKind kind;
   UWord identity;
   ThreadId tid;
   bool own_stack, kept, shown, hidden, is_addition, writes_suppression;
   ExeContext *shown_stack, *earlier, *to_suppress; /* of one with two accesses */
   Phrase variable;
   Remark headline, remark[MOST_REMARKS];
   UInt remark_count, remarks_before_address;
   Addr address;
   AddrInfo address_info;
   XArray *xml;
};

static const HChar *const titles[ERROR_KINDS] = {
   "Determinacy race", "Annotation error", "Commutativity violation",
   "Purity violation", "Engine error",     "Possible race",
   "Not checked"};

static bool adding;
static PortMap shown[ERROR_KINDS];

Report *report_begin(ReportKind kind, const HChar *format, ...)
{
   Report *report = VG_(calloc)("report", 1, sizeof *report);
   report->kind = kind;
   report->tid = running_thread ? running_thread->tid : 1;
   va_list arguments;
   va_start(arguments, format);
   report->headline.text = format_text(format, arguments);
   va_end(arguments);
   return report;
}

void report_set_stack(Report *report, ExeContext *stack)
{
   report->headline.stack = stack;
   report->own_stack = true;
}

void report_remark(Report *report, ExeContext *stack, const HChar *format, ...)
{
   tl_assert(report->remark_count < MOST_REMARKS);
   va_list arguments;
   va_start(arguments, format);
   report->remark[report->remark_count++] = (Remark){format_text(format, arguments), stack};
   va_end(arguments);
}

void report_has_two_accesses(Report *report, ExeContext *shown_stack, ExeContext *earlier,
                             ExeContext *to_suppress)
{
   report->shown_stack = shown_stack;
   report->earlier = earlier;
   report->to_suppress = to_suppress;
}

void report_set_variable(Report *report, const HChar *variable)
{
   report->variable = phrase("%s", variable);
}

void report_as_addition(Report *report)
{
   report->hidden = report->is_addition = true;
}

void report_hide(Report *report)
{
   report->hidden = true;
}

void report_core_description(Report *report, Addr address)
{
   report->address = address;
   report->remarks_before_address = report->remark_count;
   VG_(describe_addr)(VG_(current_DiEpoch)(), address, &report->address_info);
}

XArray *report_xml(Report *report)
{
   if (VG_(clo_xml) && !report->xml)
      report->xml = VG_(newXA)(VG_(malloc), "report", VG_(free), 1);
   return report->xml;
}

static void free_report(Report *report)
{
   VG_(free)(report->headline.text);
   for (UInt i = 0; i < report->remark_count; i++)
      VG_(free)(report->remark[i].text);
   if (report->xml)
      VG_(deleteXA)(report->xml);
   VG_(clear_addrinfo)(&report->address_info);
   VG_(free)(report);
}

/* Hands the report to the core, with that stack. Returns whether a suppression covers it. */
static bool offer(Report *report, ExeContext *stack, bool print, bool count)
{
   return VG_(unique_error)(report->tid, report->kind, report->address, NULL, report, stack, print,
                            print && running_thread, count);
}

/* The core would count a report that is not suppressed as an error, so it is asked twice. */
static bool suppressed_at(Report *report, ExeContext *stack, bool count)
{
   return offer(report, stack, false, false) && (!count || offer(report, stack, false, true));
}

/* What lies above and below an access's own function varies with the thread and the instruction,
 * and so does what is inlined there. */
static ExeContext *own_function(ExeContext *stack)
{
   return VG_(make_depth_1_ExeContext_from_Addr)(place_ip(stack));
}

static bool suppressed_by_either_access(Report *report, bool count)
{
   if (suppressed_at(report, report->earlier, count))
      return true;
   Bool inlining = VG_(clo_read_inline_info);
   VG_(clo_read_inline_info) = False;
   bool suppressed = suppressed_at(report, own_function(report->shown_stack), count)
                     || suppressed_at(report, own_function(report->remark[0].stack), count);
   VG_(clo_read_inline_info) = inlining;
   return suppressed;
}

/* The core writes a suppression from the stack that it is given, right after print_error. */
static bool submit_for_suppression(Report *report, bool is_error)
{
   ExeContext *stack =
      report->own_stack ? report->headline.stack : VG_(record_ExeContext)(report->tid, 0);
   if (suppressed_at(report, stack, is_error))
      return false;
   Bool inlining = VG_(clo_read_inline_info);
   report->writes_suppression = true;
   bool suppressed = offer(report, own_function(report->to_suppress), true, is_error);
   VG_(clo_read_inline_info) = inlining;
   return !suppressed;
}

/* The core merges equal errors only where it records the stack itself, and then keeps the report.
 * Any other is offered to it as unique. */
bool report_submit(Report *report, UWord identity)
{
   report->identity = identity;
   bool is_error = report->kind != ERROR_POSSIBLE || options.strict, accepted;
   if (report->earlier && suppressed_by_either_access(report, is_error)) {
      accepted = false;
   } else if (report->is_addition) {
      accepted = !suppressed_at(report, report->headline.stack, true);
      if (accepted)
         port_set_add(&shown[report->kind], report->identity);
   } else if (report->to_suppress && VG_(clo_gen_suppressions) && !report->hidden) {
      accepted = submit_for_suppression(report, is_error);
   } else if (report->own_stack) {
      accepted = !offer(report, report->headline.stack, !report->hidden, is_error);
   } else {
      tl_assert(is_error && !report->hidden);
      report->kept = true;
      VG_(maybe_record_error)(report->tid, report->kind, report->address, NULL, report);
      accepted = report->shown;
   }
   if (!report->kept)
      free_report(report);
   return accepted;
}

void errors_count_unchecked(void)
{
   if (options.strict)
      VG_(unique_error)(1, ERROR_UNCHECKED, 0, NULL, NULL,
                        VG_(null_ExeContext)(), False, False, True);
}

/* XML keeps every pair, and each may need a suppression of its own. */
bool errors_are_grouped(void)
{
   return options.group_races && !VG_(clo_xml) && !VG_(clo_gen_suppressions);
}

void errors_print_addition(const HChar *format, ...)
{
   va_list arguments;
   va_start(arguments, format);
   VG_(vmessage)(Vg_UserMsg, format, arguments);
   va_end(arguments);
   adding = true;
}

void errors_end_additions(void)
{
   if (adding)
      VG_(umsg)("\n");
   adding = false;
}

bool errors_already_shown(ReportKind kind, UWord identity)
{
   return port_map_find(&shown[kind], identity) != NULL;
}

UInt errors_shown(ReportKind kind)
{
   return shown[kind].count;
}

static void print_remark(const Remark *remark)
{
   if (VG_(clo_xml))
      VG_(printf_xml)("  <auxwhat>%pS</auxwhat>\n", remark->text);
   else
      VG_(umsg)(" %s\n", remark->text);
   if (remark->stack)
      stack_print(remark->stack);
}

static void print_error(const Error *error)
{
   Report *report = VG_(get_error_extra)(error);
   report->shown = true;
   port_set_add(&shown[report->kind], report->identity);
   const HChar *title = titles[report->kind];
   if (VG_(clo_xml))
      VG_(printf_xml)("  <kind>%s</kind>\n  <what>%s: %pS</what>\n",
                      suppression_kind_name(report->kind), title, report->headline.text);
   else
      VG_(umsg)("%s: %s\n", title, report->headline.text);
   stack_print(report->shown_stack ? report->shown_stack : VG_(get_error_where)(error));
   for (UInt i = 0; i <= report->remark_count; i++) {
      if (report->address_info.tag != Addr_Undescribed && i == report->remarks_before_address)
         VG_(pp_addrinfo)(report->address, &report->address_info);
      if (i < report->remark_count)
         print_remark(&report->remark[i]);
   }
   for (Word i = 0; report->xml && i < VG_(sizeXA)(report->xml); i++)
      VG_(printf_xml)("%c", *(HChar *)VG_(indexXA)(report->xml, i));
   if (report->writes_suppression)
      VG_(clo_read_inline_info) = False;
}

/* The manager keeps the first of equal errors, and with it that one's report. */
static Bool errors_equal(VgRes resolution, const Error *known, const Error *found)
{
   (void)resolution;
   const Report *first = VG_(get_error_extra)(known);
   Report *second = VG_(get_error_extra)(found);
   if (first->identity == second->identity)
      second->kept = false;
   return !second->kept;
}

static void before_print(const Error *error)
{
   (void)error;
   errors_end_additions();
}

static UInt extra_size(const Error *error)
{
   (void)error;
   return 0;
}

static Bool suppression_matches(const Error *error, const Supp *suppression)
{
   const Report *report = VG_(get_error_extra)(error);
   return suppression_covers(suppression, VG_(get_error_kind)(error),
                                              report ? report->variable.text : "");
}

static const HChar *error_name(const Error *error)
{
   return suppression_kind_name(VG_(get_error_kind)(error));
}

static SizeT print_error_extra(const Error *error, HChar *buffer, Int size)
{
   (void)error, (void)size;
   buffer[0] = 0;
   return 0;
}

static SizeT print_suppression_use(const Supp *suppression, HChar *buffer, Int size)
{
   (void)suppression;
   return print_error_extra(NULL, buffer, size);
}

static void note_suppression_use(const Error *error, const Supp *suppression)
{
   (void)error, (void)suppression;
}

void errors_register(void)
{
   VG_(needs_tool_errors)(errors_equal, before_print, print_error, False, extra_size,
                          suppression_recognise, suppression_read_extra, suppression_matches,
                          error_name, print_error_extra, print_suppression_use,
                          note_suppression_use);
   VG_(needs_xml_output)();
}

void errors_misuse(const HChar *request, Misuse misuse)
{
   if (misuse)
      report_submit(report_begin(ERROR_ANNOTATION, "%s: %s", request, misuse), (UWord)misuse);
}

void errors_left_open(ThreadId tid, Misuse misuse, ExeContext *where)
{
   UWord identity = place_identity(where);
   if (errors_in_forked_child() || !checking_enabled
       || errors_already_shown(ERROR_ANNOTATION, identity))
      return;
   Report *report = report_begin(ERROR_ANNOTATION, "at exit, %s; it was declared", misuse);
   report->tid = tid;
   report_set_stack(report, where);
   report_submit(report, identity);
}
