/* Completing and printing stacks.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "errors/stack.h"
#include "debuginfo/source_frame.h"
#include "errors/place.h"
#include "errors/symbol.h"
#include "process/code.h"

static bool works_for_caller(Addr ip)
{
   return code_class(ip) == CODE_USER ? code_is_prebuilt(ip) : code_class(ip) != CODE_RUNTIME;
}

ExeContext *stack_with_caller(ExeContext *stack, Addr caller)
{
   const Addr *ips = VG_(get_ExeContext_StackTrace)(stack);
   Int count = VG_(get_ExeContext_n_ips)(stack), at = 1;
   for (Int i = 0; i < count; i++)
      if (!caller || ips[i] == caller)
         return stack;
   while (at < count && works_for_caller(ips[at]))
      at++;
   /* The core takes no stack longer than --num-callers. */
   count = SF_MIN(count + 1, VG_(clo_backtrace_size));
   tl_assert(count > 0);
   at = SF_MIN(at, count - 1);
   Addr whole[count];
   for (Int i = 0; i < count; i++)
      whole[i] = i == at ? caller : ips[i - (i > at)];
   return VG_(make_ExeContext_from_StackTrace)(whole, count);
}

/* Every thread begins in the same two functions of libc. */
static ExeContext *without_thread_start(ExeContext *stack)
{
   const Addr *ips = VG_(get_ExeContext_StackTrace)(stack);
   Int count = VG_(get_ExeContext_n_ips)(stack);
   const HChar *name;
   for (Int i = SF_MAX(count - 2, 1); i < count; i++)
      if (code_class(ips[i]) == CODE_SYSTEM
          && VG_(get_fnname)(VG_(current_DiEpoch)(), ips[i], &name)
                             && VG_STREQ(name, "start_thread"))
         return VG_(make_ExeContext_from_StackTrace)(ips, i);
   return stack;
}

/* The core's own description, with the function renamed. In XML <fn> stays: baselines go by it. */
static void print_frame(DiEpoch epoch, Addr ip, const InlIPCursor *cursor, UInt steps,
                        bool is_first)
{
   SourceFrame frame = source_frame_at(epoch, ip, cursor, steps);
   HChar *symbol = VG_(strdup)("frame", frame.core_function);
   Phrase function = function_as_written(frame.function, ip);
   HChar *text = VG_(strdup)("frame", VG_(describe_IP)(epoch, ip, cursor));
   HChar *mark = VG_(strstr)(text, VG_(clo_xml) ? "</fn>" : ": ");
   if (!VG_(clo_xml)) {
      const HChar *rest = VG_(strstr)(mark, symbol);
      VG_(umsg)("   %s 0x%lX: %s%s\n", is_first ? "at" : "by", ip, function.text,
                *symbol && rest ? rest + VG_(strlen)(symbol) : mark + 2);
   } else if (mark && !VG_STREQ(symbol, function.text)) {
      *mark = 0;
      VG_(printf_xml)("    %s</fn>\n      <function>%pS</function>%s\n", text, function.text,
                      mark + sizeof "</fn>" - 1);
   } else {
      VG_(printf_xml)("    %s\n", text);
   }
   VG_(free)(text);
   VG_(free)(symbol);
}

static void print_frames(UInt depth, DiEpoch epoch, Addr ip, void *unused)
{
   (void)unused;
   InlIPCursor *cursor = VG_(new_IIPC)(epoch, ip);
   UInt steps = 0;
   do
      print_frame(epoch, ip, cursor, steps++, depth++ == 0);
   while (VG_(next_IIPC)(cursor));
   VG_(delete_IIPC)(cursor);
}

void stack_print(ExeContext *stack)
{
   stack = without_thread_start(without_runtime_frames(stack));
   if (VG_(clo_xml))
      VG_(printf_xml)("  <stack>\n");
   VG_(apply_StackTrace)(print_frames, NULL,
                         VG_(get_ExeContext_epoch)(stack), VG_(get_ExeContext_StackTrace)(stack),
                                                               VG_(get_ExeContext_n_ips)(stack));
   if (VG_(clo_xml))
      VG_(printf_xml)("  </stack>\n");
}
