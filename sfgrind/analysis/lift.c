/* Calling VEX's front end.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/lift.h"
#include "analysis/callee.h"

/* VEX takes at most 100 instructions, of at most 15 bytes. */
enum { LONGEST_BLOCK = 1536, INSTRUCTION_HALT = 0xF4 };

static Bool never_chase(void *unused, Addr target)
{
   (void)unused, (void)target;
   return False;
}

static UInt no_self_check(void *unused, VexRegisterUpdates *updates, const VexGuestExtents *extents)
{
   (void)unused, (void)updates, (void)extents;
   return 0;
}

const IRSB *lift_block(Addr address)
{
   static UChar code[LONGEST_BLOCK];
   if (!VG_(am_is_valid_for_client)(address, 1, VKI_PROT_READ | VKI_PROT_EXEC))
      return NULL;
   /* A copy, so that the decoder cannot run off the mapping. */
   SizeT size = SF_MIN(sizeof code, VG_(am_find_nsegment)(address)->end + 1 - address);
   VG_(memcpy)(code, (const void *)address, size);
   VG_(memset)(code + size, INSTRUCTION_HALT, sizeof code - size);

   VexGuestExtents extents;
   VexTranslateArgs request = {.guest_bytes = code,
                               .guest_bytes_addr = address,
                               .chase_into_ok = never_chase,
                               .guest_extents = &extents,
                               .needs_self_check = no_self_check,

                               .disp_cp_xassisted = code /* only tested for NULL */};
   VG_(machine_get_VexArchInfo)(&request.arch_guest, &request.archinfo_guest);
   request.arch_host = request.arch_guest;
   request.archinfo_host = request.archinfo_guest;
   LibVEX_default_VexAbiInfo(&request.abiinfo_both);
   request.abiinfo_both.guest_stack_redzone_size = VG_STACK_REDZONE_SZB;
   request.abiinfo_both.guest_amd64_assume_fs_is_const = True;
   request.abiinfo_both.guest_amd64_assume_gs_is_const = True;
   VexTranslateResult outcome;
   VexRegisterUpdates updates;
   return LibVEX_FrontEnd(&request, &outcome, &updates);
}

const IRExpr *lifted_definition(const IRSB *block, const IRExpr *operand)
{
   for (Int i = block->stmts_used; operand->tag == Iex_RdTmp && i-- > 0;)
      if (block->stmts[i]->tag == Ist_WrTmp
          && block->stmts[i]->Ist.WrTmp.tmp == operand->Iex.RdTmp.tmp)
         operand = block->stmts[i]->Ist.WrTmp.data;
   return operand;
}

Addr lifted_target(const IRSB *block)
{
   const IRExpr *target = lifted_definition(block, block->next);
   if (target->tag == Iex_Const)
      return target->Iex.Const.con->Ico.U64;
   /* With -fno-plt, a call goes through a slot that is filled before the program starts. */
   if (block->jumpkind != Ijk_Call || target->tag != Iex_Load
       || target->Iex.Load.addr->tag != Iex_Const)
      return 0;
   Addr slot = target->Iex.Load.addr->Iex.Const.con->Ico.U64;
   return VG_(am_is_valid_for_client)(slot, sizeof(Addr), VKI_PROT_READ) ? *(Addr *)slot : 0;
}

Addr lifted_end(const IRSB *block)
{
   for (Int i = block->stmts_used; i-- > 0;)
      if (block->stmts[i]->tag == Ist_IMark)
         return block->stmts[i]->Ist.IMark.addr + block->stmts[i]->Ist.IMark.len;
   return 0;
}

const HChar *lifted_callee(const IRSB *block)
{
   Addr target = lifted_target(block);
   return target && (block->jumpkind == Ijk_Call || target != lifted_end(block))
             ? callee_name(target)
             : "";
}

Addr lifted_successor(const IRSB *block)
{
   static const HChar *const never_return[] = {"abort",
                                               "exit",
                                               "_exit",
                                               "__assert_fail",
                                               "__stack_chk_fail",
                                               "_Unwind_Resume",
                                               "__cxa_*throw*",
                                               "_ZSt*__throw_*",
                                               "_gfortran_*error*",
                                               "_gfortran_stop_*",
                                               NULL};
   switch (block->jumpkind) {
   case Ijk_Call:
      return matches_any(never_return, lifted_callee(block)) ? 0 : lifted_end(block);
   case Ijk_Boring:
   case Ijk_ClientReq:
   case Ijk_Yield:
   case Ijk_Sys_syscall:
      return lifted_target(block);
   default:
      return 0;
   }
}

Addr lifted_branch(const IRStmt *statement)
{
   return statement->tag == Ist_Exit && statement->Ist.Exit.jk == Ijk_Boring
             ? statement->Ist.Exit.dst->Ico.U64
             : 0;
}

bool lifted_depends_on(const IRExpr *value, const bool *marked)
{
   switch (value->tag) {
   case Iex_RdTmp:
      return marked[value->Iex.RdTmp.tmp];
   case Iex_Unop:
      return lifted_depends_on(value->Iex.Unop.arg, marked);
   case Iex_Binop:
      return lifted_depends_on(value->Iex.Binop.arg1, marked)
             || lifted_depends_on(value->Iex.Binop.arg2, marked);
   case Iex_Triop:
      return lifted_depends_on(value->Iex.Triop.details->arg2, marked)
             || lifted_depends_on(value->Iex.Triop.details->arg3, marked);
   case Iex_Qop:
      return lifted_depends_on(value->Iex.Qop.details->arg2, marked)
             || lifted_depends_on(value->Iex.Qop.details->arg3, marked)
             || lifted_depends_on(value->Iex.Qop.details->arg4, marked);
   case Iex_ITE:
      return lifted_depends_on(value->Iex.ITE.cond, marked)
             || lifted_depends_on(value->Iex.ITE.iftrue, marked)
             || lifted_depends_on(value->Iex.ITE.iffalse, marked);
   case Iex_CCall:
      for (IRExpr **argument = value->Iex.CCall.args; *argument; argument++)
         if (lifted_depends_on(*argument, marked))
            return true;
      return false;
   default:
      return false;
   }
}
