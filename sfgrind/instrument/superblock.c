/* Following temporaries back to their definitions.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "instrument/superblock.h"

Superblock superblock_of(const IRSB *block)
{
   SizeT size = block->tyenv->types_used * sizeof(IRExpr *);
   Superblock in = {block, VG_(memset)(LibVEX_Alloc(size + 1), 0, size)};
   for (Int i = 0; i < block->stmts_used; i++)
      if (block->stmts[i]->tag == Ist_WrTmp)
         in.definition[block->stmts[i]->Ist.WrTmp.tmp] = block->stmts[i]->Ist.WrTmp.data;
   return in;
}

static bool is_sum(const IRExpr *value)
{
   return value->tag == Iex_Binop
          && (value->Iex.Binop.op == Iop_Add64 || value->Iex.Binop.op == Iop_Sub64);
}

Pointer superblock_pointer(const Superblock *in, const IRExpr *address)
{
   for (Long offset = 0;;) {
      if (address->tag == Iex_Const)
         return (Pointer){IRTemp_INVALID, offset + (Long)address->Iex.Const.con->Ico.U64};
      const IRExpr *value = in->definition[address->Iex.RdTmp.tmp];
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

bool superblock_is_relative_to(const Superblock *in, const IRExpr *address, Int guest_offset)
{
   IRTemp base = superblock_pointer(in, address).base;
   const IRExpr *value = base == IRTemp_INVALID ? NULL : in->definition[base];
   return value && value->tag == Iex_Get && value->Iex.Get.offset == guest_offset;
}

/* Where the block includes the prologue, the frame pointer is known as a distance from SP. */
bool superblock_is_local(const Superblock *in, const IRExpr *address)
{
   return superblock_pointer(in, address).offset < 0
          && (superblock_is_relative_to(in, address, GUEST_OFFSET(RBP))
              || superblock_is_relative_to(in, address, GUEST_OFFSET(RSP)));
}

bool superblock_is_in_request(const Superblock *in, const IRExpr *address)
{
   enum { REQUEST_BYTES = 6 * sizeof(UWord) };
   const IRSB *block = in->block;
   for (Int i = block->stmts_used; block->jumpkind == Ijk_ClientReq && i-- > 0;) {
      const IRStmt *put = block->stmts[i];
      if (put->tag == Ist_Put && put->Ist.Put.offset == GUEST_OFFSET(RAX)) {
         if (typeOfIRExpr(block->tyenv, put->Ist.Put.data) != Ity_I64)
            return false;
         Pointer arguments = superblock_pointer(in, put->Ist.Put.data),
                 touched = superblock_pointer(in, address);
         return touched.base == arguments.base
                && (ULong)(touched.offset - arguments.offset) < REQUEST_BYTES;
      }
   }
   return false;
}
