/* Turning partial writes of vector registers into whole ones.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "instrument/widen.h"
#include "instrument/emit.h"

enum { REGISTERS = 16, REGISTER_BYTES = 32, LOW_BYTES = 16, HALF_BYTES = 8 };

typedef struct {
   IRExpr *value;  /* of the low 128 bits, if it is known */
   Int unread_put; /* the statement that wrote it, while nothing can have seen that; else -1 */
} Register;

typedef struct {
   IRSB *out;
   Register registers[REGISTERS];
} Widening;

static Register *register_at(Widening *widening, Int offset, Int *within)
{
   UInt distance = offset - GUEST_OFFSET(YMM0);
   *within = (Int)(distance % REGISTER_BYTES);
   return distance < REGISTERS * REGISTER_BYTES && *within < LOW_BYTES
             ? &widening->registers[distance / REGISTER_BYTES]
             : NULL;
}

static bool is_zero(const IRExpr *value)
{
   return value && value->tag == Iex_Const && !value->Iex.Const.con->Ico.V128;
}

static IRExpr *with_low_half(IRSB *out, IRExpr *vector, IRExpr *low)
{
   IRExpr *alone = emit_unary(out, Iop_64UtoV128, low);
   if (is_zero(vector))
      return alone;
   return emit_binary(out, Iop_InterleaveLO64x2,
                      emit_binary(out, Iop_InterleaveHI64x2, vector, vector), alone);
}

static IRExpr *with_high_half(IRSB *out, IRExpr *vector, IRExpr *high)
{
   return emit_binary(out, Iop_InterleaveLO64x2, emit_unary(out, Iop_64UtoV128, high), vector);
}

/* The register's whole value after the write, or NULL if there is no cheap way to it. */
static IRExpr *whole_value(IRSB *out, const Register *target, Int offset, Int within, IRExpr *part)
{
   IRType type = typeOfIRExpr(out->tyenv, part);
   if (type == Ity_V128 && !within)
      return part;
   if ((type == Ity_I32 || type == Ity_F32) && !within && is_zero(target->value))
      return emit_unary(out, Iop_32UtoV128,
                        type == Ity_F32 ? emit_unary(out, Iop_ReinterpF32asI32, part) : part);
   if ((type != Ity_I64 && type != Ity_F64) || within % HALF_BYTES)
      return NULL;
   IRExpr *old =
      target->value ? target->value : emit_value(out, IRExpr_Get(offset - within, Ity_V128));
   IRExpr *bits = type == Ity_F64 ? emit_unary(out, Iop_ReinterpF64asI64, part) : part;
   return within ? with_high_half(out, old, bits) : with_low_half(out, old, bits);
}

static IRStmt *widen_put(Widening *widening, IRStmt *put)
{
   IRSB *out = widening->out;
   Int offset = put->Ist.Put.offset, within;
   Register *target = register_at(widening, offset, &within);
   if (!target)
      return put;
   IRExpr *whole = whole_value(out, target, offset, within, put->Ist.Put.data);
   if (whole && target->unread_put >= 0)
      out->stmts[target->unread_put] = IRStmt_NoOp();
   *target = (Register){whole, whole ? out->stmts_used : -1};
   return whole ? IRStmt_Put(offset - within, whole) : put;
}

static IRExpr *widen_value(Widening *widening, IRExpr *value)
{
   IRSB *out = widening->out;
   Int within;
   Register *source =
      value->tag == Iex_Get ? register_at(widening, value->Iex.Get.offset, &within) : NULL;
   if (source && source->value && !within && value->Iex.Get.ty == Ity_V128)
      return source->value;
   if (source)
      source->unread_put = -1;
   if (value->tag == Iex_Binop && value->Iex.Binop.op == Iop_64HLtoV128)
      return with_high_half(out, emit_unary(out, Iop_64UtoV128, value->Iex.Binop.arg2),
                            value->Iex.Binop.arg1);
   if (value->tag == Iex_Binop && value->Iex.Binop.op == Iop_SetV128lo64)
      return with_low_half(out, value->Iex.Binop.arg1, value->Iex.Binop.arg2);
   return value;
}

static void expose_registers(Widening *widening, bool may_change)
{
   for (int i = 0; i < REGISTERS; i++)
      widening->registers[i] = (Register){may_change ? NULL : widening->registers[i].value, -1};
}

IRSB *widen_vector_writes(IRSB *in)
{
   /* Where a debugger or a fault handler needs every register exact, none of the writes may go. */
   bool exact = VG_(clo_vex_control).iropt_register_updates_default > VexRegUpdUnwindregsAtMemAccess
                    || VG_(clo_px_file_backed) > VexRegUpdUnwindregsAtMemAccess;
   Widening widening = {.out = deepCopyIRSBExceptStmts(in)};
   expose_registers(&widening, true);
   for (Int i = 0; i < in->stmts_used; i++) {
      IRStmt *statement = in->stmts[i];
      if (statement->tag == Ist_Put)
         statement = widen_put(&widening, statement);
      else if (statement->tag == Ist_WrTmp)
         statement = IRStmt_WrTmp(statement->Ist.WrTmp.tmp,
                                  widen_value(&widening, statement->Ist.WrTmp.data));
      if (statement->tag != Ist_NoOp)
         addStmtToIRSB(widening.out, statement);
      if (exact || statement->tag == Ist_Exit || statement->tag == Ist_Dirty)
         expose_registers(&widening, statement->tag == Ist_Dirty);
   }
   return widening.out;
}
