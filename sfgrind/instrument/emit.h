/* Building flat IR.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_INSTRUMENT_EMIT_H
#define SFGRIND_INSTRUMENT_EMIT_H

#include "tool/valgrind_api.h"

static inline IRExpr *emit_word(UWord value)
{
   return IRExpr_Const(IRConst_U64(value));
}

static inline IRExpr *emit_pointer(const void *pointer)
{
   return emit_word((UWord)pointer);
}

/* Names the value with a new temporary. */
static inline IRExpr *emit_value(IRSB *out, IRExpr *value)
{
   IRTemp temporary = newIRTemp(out->tyenv, typeOfIRExpr(out->tyenv, value));
   addStmtToIRSB(out, IRStmt_WrTmp(temporary, value));
   return IRExpr_RdTmp(temporary);
}

static inline IRExpr *emit_unary(IRSB *out, IROp operation, IRExpr *operand)
{
   return emit_value(out, IRExpr_Unop(operation, operand));
}

static inline IRExpr *emit_binary(IRSB *out, IROp operation, IRExpr *left, IRExpr *right)
{
   return emit_value(out, IRExpr_Binop(operation, left, right));
}

static inline IRExpr *emit_shift_right(IRSB *out, IRExpr *value, UChar bits)
{
   return emit_binary(out, Iop_Shr64, value, IRExpr_Const(IRConst_U8(bits)));
}

static inline IRExpr *emit_load(IRSB *out, IRExpr *address)
{
   return emit_value(out, IRExpr_Load(Iend_LE, Ity_I64, address));
}

static inline void emit_store(IRSB *out, IRExpr *address, IRExpr *value)
{
   addStmtToIRSB(out, IRStmt_Store(Iend_LE, address, value));
}

static inline IRExpr *emit_register(IRSB *out, Int guest_offset)
{
   return emit_value(out, IRExpr_Get(guest_offset, Ity_I64));
}

static inline IRExpr *emit_as_word(IRSB *out, IRExpr *value)
{
   switch (typeOfIRExpr(out->tyenv, value)) {
   case Ity_I8:
      return emit_unary(out, Iop_8Uto64, value);
   case Ity_I16:
      return emit_unary(out, Iop_16Uto64, value);
   case Ity_I32:
      return emit_unary(out, Iop_32Uto64, value);
   default:
      return value;
   }
}

/* `guard` may be NULL. Helpers may unwind the stack and change the tool's memory. */
static inline void emit_named_call(IRSB *out, const HChar *name, void *function, IRExpr **arguments,
                                   IRExpr *guard)
{
   IRDirty *call = unsafeIRDirty_0_N(0, name, VG_(fnptr_to_fnentry)(function), arguments);
   if (guard)
      call->guard = guard;
   addStmtToIRSB(out, IRStmt_Dirty(call));
}
#define EMIT_CALL(out, function, arguments, guard) \
   emit_named_call(out, #function, function, arguments, guard)

#endif
