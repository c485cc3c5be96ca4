/* Choosing and naming places.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/place.h"
#include "client/code.h"
#include "client/mpi_call.h"
#include "client/source_frame.h"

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

Phrase place_text(ExeContext *stack)
{
   SourceFrame frame = place_frame(stack);
   if (*frame.file)
      return phrase("%s:%u", frame.file, frame.line);
   return *frame.function ? phrase("0x%lX in %s", place_ip(stack), frame.function)
                          : phrase("0x%lX", place_ip(stack));
}

Phrase place_function(ExeContext *stack)
{
   return phrase("%s", place_frame(stack).function);
}

UWord place_identity(ExeContext *stack)
{
   SourceFrame frame = place_frame(stack);
   const HChar *parts[] = {frame.folder, frame.file};
   UWord hash = *frame.file ? frame.line * 0x9E3779B97F4A7C15U : place_ip(stack);
   for (size_t part = 0; part < SF_COUNT(parts); part++)
      for (const HChar *at = parts[part]; *at; at++)
         hash = (hash ^ (UChar)*at) * 0x100000001B3U + part;
   return hash;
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
   write_element(xml, "dir", frame.folder);
   write_element(xml, "file", frame.file);
   if (*frame.file)
      VG_(xaprintf)(xml, "<line>%u</line>", frame.line);
   write_element(xml, "obj", frame.object);
}
