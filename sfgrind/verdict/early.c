/* Rules that go by the instruction alone.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "verdict/early.h"
#include "process/memory.h"

static bool is_constant(Addr address)
{
   const HChar *object;
   VgSectKind section = VG_(DebugInfo_sect_kind)(&object, address);
   return section == Vg_SectGOT || section == Vg_SectGOTPLT || memory_is_read_only(address);
}

Rule rule_for_instruction(const AccessFacts *facts)
{
   if (facts->class == CODE_RUNTIME)
      return RULE_RUNTIME_CODE;
   if (facts->in_task_runner)
      return RULE_BRACKET_FRAME;
   if (facts->saves_register)
      return RULE_SAVED_REGISTER;
   if (facts->only_peeks)
      return RULE_UNUSED_LOAD;
   if (facts->in_request)
      return RULE_REQUEST_BLOCK;
   if (code_is_library(facts->class) && facts->relative_to_sp)
      return RULE_LIBRARY_FRAME;
   if (facts->reads_stack_guard
       || (!facts->is_write && facts->fixed_address && is_constant(facts->fixed_address)))
      return RULE_CONSTANT_DATA;
   return RULE_NONE;
}
