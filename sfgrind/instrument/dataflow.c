/* Following values through a superblock.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "instrument/dataflow.h"

Dataflow dataflow_analyse(const IRSB *block)
{
   Int count = block->tyenv->types_used;
   Dataflow flow = {block, LibVEX_Alloc(count * sizeof(IRExpr *) + 1), LibVEX_Alloc(count + 1)};
   VG_(memset)(flow.definition, 0, count * sizeof(IRExpr *));
   for (Int i = 0; i < block->stmts_used; i++)
      if (block->stmts[i]->tag == Ist_WrTmp)
         flow.definition[block->stmts[i]->Ist.WrTmp.tmp] = block->stmts[i]->Ist.WrTmp.data;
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

static bool is_derived(const Dataflow *flow, const IRExpr *value)
{
   switch (value->tag) {
   case Iex_RdTmp:
      return flow->derived[value->Iex.RdTmp.tmp];
   case Iex_Unop:
      return is_derived(flow, value->Iex.Unop.arg);
   case Iex_Binop:
      return is_derived(flow, value->Iex.Binop.arg1) || is_derived(flow, value->Iex.Binop.arg2);
   case Iex_ITE:
      return is_derived(flow, value->Iex.ITE.cond) || is_derived(flow, value->Iex.ITE.iftrue)
             || is_derived(flow, value->Iex.ITE.iffalse);
   case Iex_CCall:
      for (IRExpr **argument = value->Iex.CCall.args; *argument; argument++)
         if (is_derived(flow, *argument))
            return true;
      return false;
   default:
      return false;
   }
}

static bool is_general_register(Int guest_offset)
{
   return guest_offset >= GUEST_OFFSET(RAX) && guest_offset <= GUEST_OFFSET(R15);
}

static bool same_pointer(Pointer a, Pointer b)
{
   return a.base == b.base && a.offset == b.offset;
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
               : is_derived(flow, value);
      } else if (next->tag == Ist_Put && is_general_register(next->Ist.Put.offset)) {
         use.used |= is_derived(flow, next->Ist.Put.data);
      } else if (next->tag == Ist_Store && is_derived(flow, next->Ist.Store.data)) {
         use.used = true;
         stored = dataflow_pointer(flow, next->Ist.Store.addr);
      } else if (next->tag == Ist_Exit && mark && next->Ist.Exit.jk == Ijk_Boring) {
         if (is_derived(flow, next->Ist.Exit.guard))
            use = (ValueUse){true,
                             instruction_decode(mark->Ist.IMark.addr, mark->Ist.IMark.len).kind
                                == INSTRUCTION_BRANCH_ON_EQUALITY,
                             i};
         break;
      }
   }
   return use;
}

static Addr address_after(const IRSB *block, Int statement)
{
   for (Int i = statement + 1; i < block->stmts_used; i++)
      if (block->stmts[i]->tag == Ist_IMark)
         return block->stmts[i]->Ist.IMark.addr;
   return block->next->tag == Iex_Const ? block->next->Iex.Const.con->Ico.U64 : 0;
}

/* Whether the statement, in a loop, could make the next round differ from this one. */
static bool makes_progress(const Dataflow *flow, const IRStmt *statement)
{
   const IRExpr *value = NULL;
   if (statement->tag == Ist_Store && dataflow_is_spill(flow, statement->Ist.Store.addr))
      return statement->Ist.Store.data->tag != Iex_Const
             && !is_derived(flow, statement->Ist.Store.data);
   if (statement->tag == Ist_WrTmp)
      value = statement->Ist.WrTmp.data;
   else
      return statement->tag != Ist_Put && statement->tag != Ist_IMark && statement->tag != Ist_NoOp
             && statement->tag != Ist_MBE;
   if (value->tag != Iex_Binop)
      return false;
   IROp operation = value->Iex.Binop.op;
   bool addresses = operation == Iop_Add64 && value->Iex.Binop.arg2->tag == Iex_Const;
   return !addresses && operation >= Iop_Add8 && operation <= Iop_Mul64;
}

static bool steps_a_register(const Dataflow *flow, const IRStmt *statement)
{
   if (statement->tag != Ist_Put || !is_general_register(statement->Ist.Put.offset)
       || typeOfIRExpr(flow->block->tyenv, statement->Ist.Put.data) != Ity_I64)
      return false;
   Pointer value = dataflow_pointer(flow, statement->Ist.Put.data);
   return value.base != IRTemp_INVALID && value.offset
          && !dataflow_is_spill(flow, statement->Ist.Put.data);
}

bool dataflow_is_spin(const Dataflow *flow, Int statement)
{
   const IRSB *block = flow->block;
   const IRStmt *load = block->stmts[statement];
   const IRExpr *value = load->Ist.WrTmp.data;
   /* A loop that loads a pointer through a pointer is likely to walk a list. */
   bool fixed = value->Iex.Load.addr->tag == Iex_Const;
   if (value->Iex.Load.ty > Ity_I64 || (value->Iex.Load.ty == Ity_I64 && !fixed))
      return false;
   Int branch = dataflow_follow(flow, statement, load->Ist.WrTmp.tmp).branch;
   if (!branch)
      return false;
   Addr targets[] = {block->stmts[branch]->Ist.Exit.dst->Ico.U64, address_after(block, branch)};
   Addr end = 0;
   bool computes = false;
   for (Int i = branch - 1; i >= 0; i--) {
      const IRStmt *earlier = block->stmts[i];
      bool progress = makes_progress(flow, earlier);
      /* Arithmetic on the loaded value may be part of the test, if the loop clearly waits. */
      computes |= progress;
      if ((progress && !(earlier->tag == Ist_WrTmp && flow->derived[earlier->Ist.WrTmp.tmp]))
          || steps_a_register(flow, earlier))
         return false;

      if (earlier->tag != Ist_IMark)
         continue;
      Addr start = earlier->Ist.IMark.addr;
      end = end ? end : start + earlier->Ist.IMark.len;
      if (i < statement
          && ((!computes && (start == targets[0] || start == targets[1]))
              || instruction_waits_around((Range){start, end}, targets[0])
              || instruction_waits_around((Range){start, end}, targets[1])))
         return true;
   }
   return false;
}
