/* Printing, counting and suppressing reports.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/errors.h"
#include "client/heap.h"
#include "client/stand_in.h"
#include "client/thread.h"
#include "errors/describe.h"
#include "errors/notes.h"
#include "tool/options.h"

enum { MOST_REMARKS = 12 };

typedef struct {
   HChar *text;
   ExeContext *stack;
} Remark;

struct Report {
   ReportKind kind;
   UWord identity;
   ThreadId tid;
   bool two_accesses, own_stack, kept, shown, hidden;
   Remark headline, remark[MOST_REMARKS];
   UInt remark_count, remarks_before_address;
   Addr address;
   AddrInfo address_info;
   XArray *xml;
};

static const struct {
   const HChar *name, *title;
} kinds[ERROR_KINDS] = {{"Race", "Determinacy race"},
                        {"Annotation", "Annotation error"},
                        {"Commutativity", "Commutativity violation"},
                        {"Purity", "Purity violation"},
                        {"Engine", "Engine error"},
                        {"Possible", "Possible race"},
                        {"", "Not checked"}};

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

void report_has_two_accesses(Report *report)
{
   report->two_accesses = true;
}

void report_hide(Report *report)
{
   report->hidden = true;
}

void report_address(Report *report, Addr address)
{
   report->address = address;
   report->remarks_before_address = report->remark_count;
   const HChar *words = stand_in_describe(address);
   if (words) {
      report_remark(report, NULL, "%s", words);
      return;
   }
   AddrInfo *info = &report->address_info;
   const Block *block = heap_block_at(address);
   if (!block) {
      VG_(describe_addr)(VG_(current_DiEpoch)(), address, info);
      return;
   }
   info->tag = Addr_Block;
   info->Addr.Block.block_kind = block->freed_at ? Block_Freed : Block_Mallocd;
   info->Addr.Block.block_desc = "block";
   info->Addr.Block.block_szB = block->range.end - block->range.start;
   info->Addr.Block.rwoffset = (PtrdiffT)(address - block->range.start);
   info->Addr.Block.allocated_at = without_runtime_frames(block->allocated_at);
   info->Addr.Block.freed_at =
      block->freed_at ? without_runtime_frames(block->freed_at) : VG_(null_ExeContext)();
   VG_(initThreadInfo)(&info->Addr.Block.alloc_tinfo);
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

static bool suppressed_at(Report *report, ExeContext *stack, bool count)
{
   return VG_(unique_error)(report->tid, report->kind, report->address, NULL, report, stack, False,
                            False, count);
}

bool report_submit(Report *report, UWord identity)
{
   report->identity = identity;
   bool is_error = report->kind != ERROR_POSSIBLE || options.strict, accepted;
   ExeContext *earlier = report->two_accesses ? report->remark[0].stack : NULL;
   if (earlier && suppressed_at(report, earlier, false)) {
      suppressed_at(report, earlier, is_error);
      accepted = false;
   } else if (report->own_stack) {
      accepted = !VG_(unique_error)(report->tid, report->kind, report->address, NULL, report,
                                    report->headline.stack, !report->hidden, running_thread != NULL,
                                    is_error);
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
      VG_(pp_ExeContext)(without_runtime_frames(remark->stack));
}

static void print_error(const Error *error)
{
   Report *report = VG_(get_error_extra)(error);
   report->shown = true;
   if (!errors_already_shown(report->kind, report->identity))
      port_map_add(&shown[report->kind], report->identity, &shown);
   const HChar *title = kinds[report->kind].title;
   if (VG_(clo_xml))
      VG_(printf_xml)("  <kind>%s</kind>\n  <what>%s: %pS</what>\n", kinds[report->kind].name,
                      title, report->headline.text);
   else
      VG_(umsg)("%s: %s\n", title, report->headline.text);
   VG_(pp_ExeContext)(without_runtime_frames(VG_(get_error_where)(error)));
   for (UInt i = 0; i <= report->remark_count; i++) {
      if (report->address_info.tag != Addr_Undescribed && i == report->remarks_before_address)
         VG_(pp_addrinfo)(report->address, &report->address_info);
      if (i < report->remark_count)
         print_remark(&report->remark[i]);
   }
   for (Word i = 0; report->xml && i < VG_(sizeXA)(report->xml); i++)
      VG_(printf_xml)("%c", *(HChar *)VG_(indexXA)(report->xml, i));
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
}

static UInt extra_size(const Error *error)
{
   (void)error;
   return 0;
}

static Bool recognise_suppression(const HChar *name, Supp *suppression)
{
   for (Int kind = 0; kind < ERROR_UNCHECKED; kind++)
      if (VG_STREQ(name, kinds[kind].name)) {
         VG_(set_supp_kind)(suppression, kind);
         return True;
      }
   return False;
}

static Bool read_suppression_extra(Int file, HChar **buffer, SizeT *size, Int *line,
                                   Supp *suppression)
{
   (void)file, (void)buffer, (void)size, (void)line, (void)suppression;
   return True;
}

static Bool suppression_matches(const Error *error, const Supp *suppression)
{
   ReportKind suppressed = VG_(get_supp_kind)(suppression), kind = VG_(get_error_kind)(error);
   return suppressed == kind || (suppressed == ERROR_RACE && kind == ERROR_POSSIBLE);
}

static const HChar *error_name(const Error *error)
{
   return kinds[VG_(get_error_kind)(error)].name;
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
                          recognise_suppression, read_suppression_extra, suppression_matches,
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
