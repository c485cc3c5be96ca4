/* Choosing and naming places.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/place.h"
#include "debuginfo/source_frame.h"
#include "errors/symbol.h"
#include "process/code.h"
#include "process/mpi_call.h"

static bool is_plumbing(Addr ip)
{
   return code_class(ip) == CODE_RUNTIME || code_is_task_runner(ip);
}

ExeContext *without_runtime_frames(ExeContext *stack)
{
   Int count = VG_(get_ExeContext_n_ips)(stack), kept = 0;
   const Addr *ips = VG_(get_ExeContext_StackTrace)(stack);
   Addr *shown = VG_(malloc)("stack", count * sizeof(Addr));
   for (Int i = 0; i < count; i++)
      if (!is_plumbing(ips[i]) || (!i && mpi_call_of_stack(stack)))
         shown[kept++] = ips[i];
   if (kept && kept < count)
      stack = VG_(make_ExeContext_from_StackTrace)(shown, kept);
   VG_(free)(shown);
   return stack;
}

Addr place_ip(ExeContext *stack)
{
   const Addr *ips = VG_(get_ExeContext_StackTrace)(stack);
   Addr fallback = 0;
   for (Int i = 0; i < VG_(get_ExeContext_n_ips)(stack); i++) {
      CodeClass class = code_class(ips[i]);
      if (class == CODE_USER && !code_is_prebuilt(ips[i]) && !is_plumbing(ips[i]))
         return ips[i];
      if (class == CODE_RUNTIME && fallback)
         break;
      fallback = !fallback && class <= CODE_TEMPLATE ? ips[i] : fallback;
   }
   return fallback ? fallback : ips[0];
}

static bool is_outside_system_headers(const SourceFrame *frame)
{
   return !VG_STREQN(5, frame->folder, "/usr/") || !VG_(strstr)(frame->folder, "/include");
}

static SourceFrame place_frame(ExeContext *stack)
{
   return source_frame_find(VG_(get_ExeContext_epoch)(stack), place_ip(stack),
                                is_outside_system_headers);
}

static bool is_in_system_headers(const SourceFrame *frame)
{
   return !is_outside_system_headers(frame);
}

bool place_is_inlined_library(Addr ip)
{
   SourceFrame frame = source_frame_find(VG_(current_DiEpoch)(), ip, is_in_system_headers);
   return is_in_system_headers(&frame);
}

Phrase place_text(ExeContext *stack)
{
   SourceFrame frame = place_frame(stack);
   if (*frame.file)
      return phrase("%s:%u", frame.file, frame.line);
   return *frame.function
             ? phrase("0x%lX in %s", place_ip(stack), symbol_as_written(frame.function).text)
             : phrase("0x%lX", place_ip(stack));
}

Phrase place_function(ExeContext *stack)
{
   return phrase("%s", place_frame(stack).function);
}

Phrase place_frame_text(ExeContext *stack)
{
   Addr ip = place_ip(stack);
   SourceFrame frame = place_frame(stack);
   Phrase function = function_as_written(frame.function, ip);
   const HChar *name = function.text[0] ? function.text : "???";
   return *frame.file ? phrase("%s (%s:%u)", name, frame.file, frame.line)
                      : phrase("%s (0x%lX in %s)", name, ip, code_object(ip));
}

UInt place_line(ExeContext *stack)
{
   return place_frame(stack).line;
}

SourceText place_source(ExeContext *stack)
{
   SourceFrame frame = place_frame(stack);
   return source_text(place_ip(stack), frame.folder, frame.file);
}

bool place_is_users(ExeContext *stack)
{
   SourceFrame frame = place_frame(stack);
   return code_class(place_ip(stack)) == CODE_USER && is_outside_system_headers(&frame);
}

static bool is_inlined_body(const SourceFrame *frame)
{
   return VG_(strstr)(frame->function, "omp_outlined") != NULL;
}

UInt place_line_in_construct(ExeContext *stack, SourceText *source)
{
   const Addr *ips = VG_(get_ExeContext_StackTrace)(stack);
   for (Int i = 0; i < VG_(get_ExeContext_n_ips)(stack); i++) {
      SourceFrame frame =
         source_frame_find(VG_(get_ExeContext_epoch)(stack), ips[i], is_inlined_body);
      if (is_inlined_body(&frame) || VG_(strstr)(frame.function, "_omp_fn")) {
         *source = source_text(ips[i], frame.folder, frame.file);
         return frame.line <= source->lines ? frame.line : 0;
      }
   }
   return 0;
}

Phrase place_outer_function(Addr ip)
{
   return function_as_written(source_frame_at(VG_(current_DiEpoch)(), ip, NULL, 0).function, ip);
}

UWord place_identity(ExeContext *stack)
{
   SourceFrame frame = place_frame(stack);
   UWord hash = hash_text(*frame.file ? frame.line : place_ip(stack), frame.folder);
   return hash_text(hash_pair(hash, '/'), frame.file);
}

static void write_element(XArray *xml, const HChar *name, const HChar *text)
{
   if (*text)
      VG_(xaprintf)(xml, "<%s>%pS</%s>", name, text, name);
}

void place_xml(XArray *xml, ExeContext *stack)
{
   SourceFrame frame = place_frame(stack);
   write_element(xml, "fn", frame.function);
   Phrase function = function_as_written(frame.function, place_ip(stack));
   if (!VG_STREQ(function.text, frame.function))
      write_element(xml, "function", function.text);
   write_element(xml, "dir", frame.folder);
   write_element(xml, "file", frame.file);
   if (*frame.file)
      VG_(xaprintf)(xml, "<line>%u</line>", frame.line);
   write_element(xml, "obj", frame.object);
}
