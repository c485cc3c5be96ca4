/* Following an address back to the result of a call.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "instrument/thread_index.h"
#include "analysis/callee.h"

static bool begins_after_asking_number(const IRSB *block)
{
   enum { CALL_BYTES = 5, CALL_OPCODE = 0xE8 };
   Int first = 0;
   while (block->stmts[first]->tag != Ist_IMark)
      first++;
   Addr start = block->stmts[first]->Ist.IMark.addr;
   const UChar *call = (const UChar *)start - CALL_BYTES;
   if (!VG_(am_is_valid_for_client)((Addr)call, CALL_BYTES, VKI_PROT_READ) || *call != CALL_OPCODE)
      return false;
   return callee_gives_thread_number(callee_name(start + *(const Int *)(call + 1)));
}

/* Through sums, widenings and multiples, which keep different numbers apart. */
static bool grows_with_result(const Dataflow *flow, const IRExpr *value, Int depth)
{
   if (!value || !depth)
      return false;
   switch (value->tag) {
   case Iex_RdTmp:
      return grows_with_result(flow, flow->definition[value->Iex.RdTmp.tmp], depth - 1);
   case Iex_Get:
      return value->Iex.Get.offset == GUEST_OFFSET(RAX);
   case Iex_Unop:
      return (value->Iex.Unop.op == Iop_64to32 || value->Iex.Unop.op == Iop_32Sto64
              || value->Iex.Unop.op == Iop_32Uto64)
             && grows_with_result(flow, value->Iex.Unop.arg, depth - 1);
   case Iex_Binop: {
      IROp operation = value->Iex.Binop.op;
      const IRExpr *left = value->Iex.Binop.arg1, *right = value->Iex.Binop.arg2;
      if (operation == Iop_Add64)
         return grows_with_result(flow, left, depth - 1)
                || grows_with_result(flow, right, depth - 1);
      return (operation == Iop_Shl64 || operation == Iop_Mul64) && right->tag == Iex_Const
             && grows_with_result(flow, left, depth - 1);
   }
   default:
      return false;
   }
}

bool is_indexed_by_thread(const Dataflow *flow, const IRExpr *address)
{
   enum { DEEPEST = 24 };
   return grows_with_result(flow, address, DEEPEST) && begins_after_asking_number(flow->block);
}
