/* Finding the analysis's gates among the superblock's statements.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "instrument/gates.h"
#include "analysis/loads.h"
#include "instrument/access.h"
#include "instrument/emit.h"
#include "instrument/evidence.h"

typedef struct {
   Int load, statement;
   Encoding loader;
   bool is_alone; /* the load's gates are all that it can reach */
   Gate gate;
} PlacedGate;

static IROp operation_of(const IRStmt *statement)
{
   const IRExpr *value = statement->tag == Ist_WrTmp ? statement->Ist.WrTmp.data : NULL;
   return value && value->tag == Iex_Binop ? value->Iex.Binop.op : Iop_INVALID;
}

/* OP_OPAQUE if it can be none. */
static OpKind gate_kind(const IRStmt *statement)
{
   IROp operation = operation_of(statement);
   if (operation == Iop_AndV128 || operation == Iop_AndV256 || operation == Iop_OrV128
       || operation == Iop_OrV256)
      return OP_COMPUTE;
   if (statement->tag == Ist_WrTmp && statement->Ist.WrTmp.data->tag == Iex_ITE)
      return OP_SELECT;
   return statement->tag == Ist_StoreG ? OP_STORE : OP_OPAQUE;
}

/* The gate's statement, or 0 if a branch comes first or VEX has changed the instruction. */
static Int place_gate(const IRSB *block, Int load, Addr loader, const Gate *gate)
{
   Int place = 0, count = 0;
   Addr at = loader;
   for (Int i = load + 1; i < block->stmts_used; i++) {
      const IRStmt *statement = block->stmts[i];
      if ((statement->tag == Ist_IMark && at == gate->instruction)
          || (statement->tag == Ist_Exit && statement->Ist.Exit.jk == Ijk_Boring))
         break;
      at = statement->tag == Ist_IMark ? statement->Ist.IMark.addr : at;
      if (at == gate->instruction && gate_kind(statement) == gate->kind
          && (gate->kind != OP_COMPUTE || operation_of(statement) == gate->operation)
          && count++ == gate->index)
         place = i;
   }
   return count == gate->count ? place : 0;
}

static void add_gates(XArray *placed, const IRSB *block, Int load, Encoding loader)
{
   Gate gates[MOST_GATES];
   bool is_alone;
   translation_set_aside();
   Int count = gates_of_load(loader.address, gates, &is_alone), added = 0;
   translation_take_back();
   for (Int place;
        added < count && (place = place_gate(block, load, loader.address, &gates[added])); added++)
      VG_(addToXA)(placed, &(PlacedGate){load, place, loader, is_alone, gates[added]});
   VG_(dropTailXA)(placed, added < count ? added : 0);
}

/* Most superblocks have none, and their loads need no walk until they run in a task. */
static Int last_possible_gate(const IRSB *block)
{
   Int last = 0;
   Encoding at = {0};
   for (Int i = 0; i < block->stmts_used; i++) {
      const IRStmt *statement = block->stmts[i];
      OpKind kind = gate_kind(statement);
      if (statement->tag == Ist_IMark)
         at = encoding_at(statement->Ist.IMark.addr, statement->Ist.IMark.len);
      else if (kind == OP_SELECT ? at.kind == INSTRUCTION_CONDITIONAL_MOVE : kind != OP_OPAQUE)
         last = i;
   }
   return last;
}

XArray *gates_find(const IRSB *block)
{
   static XArray *placed;
   if (!placed)
      placed = VG_(newXA)(VG_(malloc), "gates", VG_(free), sizeof(PlacedGate));
   VG_(dropTailXA)(placed, VG_(sizeXA)(placed));
   Encoding at = {0};
   for (Int i = 0, last = last_possible_gate(block); i < last; i++) {
      const IRStmt *statement = block->stmts[i];
      if (statement->tag == Ist_IMark)
         at = encoding_at(statement->Ist.IMark.addr, statement->Ist.IMark.len);
      else if (statement->tag == Ist_WrTmp && statement->Ist.WrTmp.data->tag == Iex_Load
               && (!at.kind || at.kind == INSTRUCTION_CONDITIONAL_MOVE)
               && code_class(at.address) <= CODE_TEMPLATE)
         add_gates(placed, block, i, at);
   }
   return placed;
}

GateCover gates_cover(const Pass *pass)
{
   for (Word i = 0; i < VG_(sizeXA)(pass->gates); i++) {
      const PlacedGate *placed = VG_(indexXA)(pass->gates, i);
      if (placed->load == pass->statement)
         return placed->is_alone ? GATES_FOR_ALL_BYTES : GATES_FOR_SOME_BYTES;
   }
   return GATES_NONE;
}

/* A bit for each byte of the vector that equals that of the constant. */
static IRExpr *emit_equal_bytes(IRSB *out, IRExpr *vector, IRExpr *constant)
{
   if (typeOfIRExpr(out->tyenv, vector) == Ity_V256)
      return emit_binary(
         out, Iop_16HLto32,
         emit_equal_bytes(out, emit_unary(out, Iop_V256toV128_1, vector), constant),
         emit_equal_bytes(out, emit_unary(out, Iop_V256toV128_0, vector), constant));
   return emit_unary(out, Iop_GetMSBs8x16, emit_binary(out, Iop_CmpEQ8x16, vector, constant));
}

static IRExpr *emit_masked_bytes(IRSB *out, const IRExpr *value, Int operand)
{
   bool is_or = value->Iex.Binop.op == Iop_OrV128 || value->Iex.Binop.op == Iop_OrV256;
   return emit_as_word(
      out, emit_equal_bytes(out, operand ? value->Iex.Binop.arg1 : value->Iex.Binop.arg2,
                            IRExpr_Const(IRConst_V128(is_or ? 0xFFFF : 0))));
}

static void instrument_gate(Pass *pass, const PlacedGate *placed)
{
   static DedupPoolAlloc *maps;
   IRSB *out = pass->out;
   const IRStmt *gate = pass->in.block->stmts[placed->statement];
   const IRExpr *load = pass->in.block->stmts[placed->load]->Ist.WrTmp.data;
   const IRExpr *value = gate->Ist.WrTmp.data;
   IRExpr *guard = NULL, *closed = emit_word(0);
   if (placed->gate.kind == OP_STORE)
      guard = gate->Ist.StoreG.details->guard;
   else if (placed->gate.kind == OP_SELECT)
      guard = placed->gate.operand ? emit_unary(out, Iop_Not1, value->Iex.ITE.cond)
                                   : value->Iex.ITE.cond;
   else
      closed = emit_masked_bytes(out, value, placed->gate.operand);
   Encoding loader = placed->loader;
   Int size = sizeofIRType(load->Iex.Load.ty);
   Nature nature = evidence_for_move(&loader, size, false);
   nature.part = PART_GATED;
   const Site *site = site_for_instruction(loader.address, size, false, nature);
   UInt passed = 0;
   for (Int i = 0; i < WIDEST_VALUE; i++)
      passed |= placed->gate.loaded[i];
   /* A report is to name the load. */
   IRExpr *ip = emit_register(out, GUEST_OFFSET(RIP));
   addStmtToIRSB(out, IRStmt_Put(GUEST_OFFSET(RIP), emit_word(loader.address)));
   if (!maps)
      maps = VG_(newDedupPA)(VKI_PAGE_SIZE, sizeof(UInt), VG_(malloc), "gates", VG_(free));
   if (guard && passed == (1ULL << size) - 1)
      emit_access(pass, load->Iex.Load.addr, site, guard);
   else
      EMIT_CALL(out, access_through_gate,
                mkIRExprVec_4(load->Iex.Load.addr, emit_pointer(site), closed,
                              emit_pointer(VG_(allocEltDedupPA)(maps, sizeof placed->gate.loaded,
                                                                placed->gate.loaded))),
                              guard);
   addStmtToIRSB(out, IRStmt_Put(GUEST_OFFSET(RIP), ip));
}

void instrument_gates(Pass *pass)
{
   for (Word i = 0; i < VG_(sizeXA)(pass->gates); i++) {
      const PlacedGate *placed = VG_(indexXA)(pass->gates, i);
      if (placed->statement == pass->statement
          && access_is_checked(pass,
                               pass->in.block->stmts[placed->load]->Ist.WrTmp.data->Iex.Load.addr,
                               placed->loader, false))
         instrument_gate(pass, placed);
   }
}
