/* Following values through a superblock.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "instrument/dataflow.h"
#include "analysis/callee.h"

Dataflow dataflow_analyse(const IRSB *block)
{
   Int count = block->tyenv->types_used;
   Dataflow flow = {block, LibVEX_Alloc(count * sizeof(IRExpr *) + 1), LibVEX_Alloc(count + 1),
                    false};
   VG_(memset)(flow.definition, 0, count * sizeof(IRExpr *));
   for (Int i = 0; i < block->stmts_used; i++)
      if (block->stmts[i]->tag == Ist_WrTmp) {
         flow.definition[block->stmts[i]->Ist.WrTmp.tmp] = block->stmts[i]->Ist.WrTmp.data;
         flow.has_choice |= block->stmts[i]->Ist.WrTmp.data->tag == Iex_ITE;
      }
   return flow;
}

static bool is_sum(const IRExpr *value)
{
   return value->tag == Iex_Binop
          && (value->Iex.Binop.op == Iop_Add64 || value->Iex.Binop.op == Iop_Sub64);
}

Pointer dataflow_pointer(const Dataflow *flow, const IRExpr *address)
{
   for (Long offset = 0;;) {
      if (address->tag == Iex_Const)
         return (Pointer){IRTemp_INVALID, offset + (Long)address->Iex.Const.con->Ico.U64};
      const IRExpr *value = flow->definition[address->Iex.RdTmp.tmp];
      if (value && isIRAtom(value)) {
         address = value;
      } else if (value && is_sum(value) && value->Iex.Binop.arg2->tag == Iex_Const) {
         Long term = (Long)value->Iex.Binop.arg2->Iex.Const.con->Ico.U64;
         offset += value->Iex.Binop.op == Iop_Add64 ? term : -term;
         address = value->Iex.Binop.arg1;
      } else {
         return (Pointer){address->Iex.RdTmp.tmp, offset};
      }
   }
}

static const IRExpr *source_of(const Dataflow *flow, const IRExpr *value)
{
   while (value->tag == Iex_RdTmp && flow->definition[value->Iex.RdTmp.tmp])
      value = flow->definition[value->Iex.RdTmp.tmp];
   return value;
}

static bool same_value(const Dataflow *flow, const IRExpr *a, const IRExpr *b, int depth)
{
   a = source_of(flow, a);
   b = source_of(flow, b);
   if (a == b || a->tag != b->tag || !depth)
      return a == b;
   switch (a->tag) {
   case Iex_Const:
   case Iex_RdTmp:
      return eqIRAtom(a, b);
   case Iex_Load:
      return a->Iex.Load.ty == b->Iex.Load.ty
             && same_value(flow, a->Iex.Load.addr, b->Iex.Load.addr, depth - 1);
   case Iex_Unop:
      return a->Iex.Unop.op == b->Iex.Unop.op
             && same_value(flow, a->Iex.Unop.arg, b->Iex.Unop.arg, depth - 1);
   case Iex_Binop:
      return a->Iex.Binop.op == b->Iex.Binop.op
             && same_value(flow, a->Iex.Binop.arg2, b->Iex.Binop.arg2, depth - 1)
             && same_value(flow, a->Iex.Binop.arg1, b->Iex.Binop.arg1, depth - 1);
   default:
      return false;
   }
}

bool dataflow_same_address(const Dataflow *flow, const IRExpr *a, const IRExpr *b)
{
   enum { DEEPEST_ADDRESS = 10 };
   return same_value(flow, a, b, DEEPEST_ADDRESS);
}

bool dataflow_is_relative_to(const Dataflow *flow, const IRExpr *address, Int guest_offset)
{
   IRTemp base = dataflow_pointer(flow, address).base;
   const IRExpr *value = base == IRTemp_INVALID ? NULL : flow->definition[base];
   return value && value->tag == Iex_Get && value->Iex.Get.offset == guest_offset;
}

/* Where the block includes the prologue, the frame pointer is known as a distance from SP. */
bool dataflow_is_spill(const Dataflow *flow, const IRExpr *address)
{
   return dataflow_pointer(flow, address).offset < 0
          && (dataflow_is_relative_to(flow, address, GUEST_OFFSET(RBP))
              || dataflow_is_relative_to(flow, address, GUEST_OFFSET(RSP)));
}

bool dataflow_is_in_request(const Dataflow *flow, const IRExpr *address)
{
   enum { REQUEST_BYTES = 6 * sizeof(UWord) };
   const IRSB *block = flow->block;
   for (Int i = block->stmts_used; block->jumpkind == Ijk_ClientReq && i-- > 0;) {
      const IRStmt *put = block->stmts[i];
      if (put->tag == Ist_Put && put->Ist.Put.offset == GUEST_OFFSET(RAX)) {
         if (typeOfIRExpr(block->tyenv, put->Ist.Put.data) != Ity_I64)
            return false;
         Pointer arguments = dataflow_pointer(flow, put->Ist.Put.data),
                 touched = dataflow_pointer(flow, address);
         return touched.base == arguments.base
                && (ULong)(touched.offset - arguments.offset) < REQUEST_BYTES;
      }
   }
   return false;
}

ValueUse dataflow_follow(const Dataflow *flow, Int statement, IRTemp temporary)
{
   const IRSB *block = flow->block;
   VG_(memset)(flow->derived, 0, block->tyenv->types_used);
   flow->derived[temporary] = true;
   ValueUse use = {0};
   Pointer stored = {IRTemp_INVALID, 0};
   const IRStmt *mark = NULL; /* stays NULL within the instruction itself */
   for (Int i = statement + 1; i < block->stmts_used; i++) {
      const IRStmt *next = block->stmts[i];
      if (next->tag == Ist_IMark) {
         mark = next;
      } else if (next->tag == Ist_WrTmp) {
         const IRExpr *value = next->Ist.WrTmp.data;
         flow->derived[next->Ist.WrTmp.tmp] =
            value->tag == Iex_Load
               ? same_pointer(dataflow_pointer(flow, value->Iex.Load.addr), stored)
               : dataflow_is_derived(flow, value);
      } else if (next->tag == Ist_Put && guest_is_general_register(next->Ist.Put.offset)) {
         use.used |= dataflow_is_derived(flow, next->Ist.Put.data);
      } else if (next->tag == Ist_Store && dataflow_is_derived(flow, next->Ist.Store.data)) {
         use.used = true;
         stored = dataflow_pointer(flow, next->Ist.Store.addr);
      } else if (next->tag == Ist_Exit && mark && next->Ist.Exit.jk == Ijk_Boring) {
         if (dataflow_is_derived(flow, next->Ist.Exit.guard))
            use = (ValueUse){true,
                             instruction_decode(mark->Ist.IMark.addr, mark->Ist.IMark.len).kind
                                == INSTRUCTION_BRANCH_ON_EQUALITY,
                             i};
         break;
      }
   }
   return use;
}

Instruction dataflow_instruction_of(const Dataflow *flow, Int statement)
{
   while (flow->block->stmts[statement]->tag != Ist_IMark)
      statement--;
   const IRStmt *mark = flow->block->stmts[statement];
   return instruction_decode(mark->Ist.IMark.addr, mark->Ist.IMark.len);
}

bool dataflow_register_dies(const Dataflow *flow, Int statement, Int guest_offset)
{
   const IRSB *block = flow->block;
   for (Int i = statement + 1; i < block->stmts_used; i++) {
      const IRStmt *next = block->stmts[i];
      if (next->tag == Ist_Put && next->Ist.Put.offset == guest_offset)
         return true;
      /* Tasks do not await each other through a sum of reals that is tested branches later. */
      if (next->tag == Ist_Exit && next->Ist.Exit.jk == Ijk_Boring)
         return guest_is_vector_register(guest_offset);
      if (next->tag != Ist_IMark)
         continue;
      Instruction transfer = dataflow_instruction_of(flow, i);
      const HChar *callee = transfer.target ? callee_name(transfer.target) : "";
      if ((transfer.kind == INSTRUCTION_CALL || callee_takes_one_argument(callee))
          && registers_dead_at_call(callee) & register_at_offset(guest_offset))
         return true;
   }
   return block->jumpkind == Ijk_Ret
          && registers_dead_at_return() & register_at_offset(guest_offset);
}

/* Marks the temporaries that hold the loaded value as it is, and returns the one statement that
 * uses any of them otherwise, or 0. */
static Int sole_use(const Dataflow *flow, Int load)
{
   const IRSB *block = flow->block;
   VG_(memset)(flow->derived, 0, block->tyenv->types_used);
   flow->derived[block->stmts[load]->Ist.WrTmp.tmp] = true;
   Int use = 0;
   for (Int i = load + 1; i < block->stmts_used; i++) {
      const IRStmt *next = block->stmts[i];
      if (next->tag == Ist_WrTmp) {
         const IRExpr *value = next->Ist.WrTmp.data;
         if (!dataflow_is_derived(flow, value->tag == Iex_Load ? value->Iex.Load.addr : value))
            continue;
         if (value->tag == Iex_RdTmp
             || (value->tag == Iex_Unop && ir_only_resizes(value->Iex.Unop.op)))
            flow->derived[next->Ist.WrTmp.tmp] = true;
         else if (use || value->tag != Iex_ITE)
            return 0;
         else
            use = i;
      } else if (next->tag == Ist_Put) {
         if (dataflow_is_derived(flow, next->Ist.Put.data)
             && !dataflow_register_dies(flow, i, next->Ist.Put.offset))
            return 0;
      } else if (next->tag == Ist_Store) {
         if (dataflow_is_derived(flow, next->Ist.Store.data)
             || dataflow_is_derived(flow, next->Ist.Store.addr))
            return 0;
      } else if (next->tag != Ist_IMark && next->tag != Ist_NoOp && next->tag != Ist_AbiHint
                 && (!use || next->tag != Ist_Exit)) {
         return 0;
      }
   }
   return dataflow_is_derived(flow, block->next) ? 0 : use;
}

Int dataflow_sole_choice(const Dataflow *flow, Int load)
{
   Int choice = flow->has_choice ? sole_use(flow, load) : 0;
   if (!choice)
      return 0;
   const IRExpr *value = flow->block->stmts[choice]->Ist.WrTmp.data;
   return dataflow_is_derived(flow, value->Iex.ITE.iftrue)
                   != dataflow_is_derived(flow, value->Iex.ITE.iffalse)
                && !dataflow_is_derived(flow, value->Iex.ITE.cond)
             ? choice
             : 0;
}

bool dataflow_choice_takes_if_true(const Dataflow *flow, Int load, Int choice)
{
   sole_use(flow, load);
   return dataflow_is_derived(flow, flow->block->stmts[choice]->Ist.WrTmp.data->Iex.ITE.iftrue);
}

bool dataflow_handles_reals(const Dataflow *flow, Int statement)
{
   for (Int i = statement; i-- > 0 && flow->block->stmts[i]->tag != Ist_CAS;) {
      const IRStmt *earlier = flow->block->stmts[i];
      const IRExpr *value = earlier->tag == Ist_WrTmp ? earlier->Ist.WrTmp.data : NULL;
      if (value
          && ((value->tag == Iex_Get && guest_is_vector_register(value->Iex.Get.offset))
              || typeOfIRExpr(flow->block->tyenv, value) == Ity_V128))
         return true;
   }
   return false;
}
