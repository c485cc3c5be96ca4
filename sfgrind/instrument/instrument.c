/* The pass over a superblock.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "instrument/instrument.h"
#include "analysis/single_end.h"
#include "events/allocation.h"
#include "events/blind_spots.h"
#include "events/openmp_requests.h"
#include "events/requests.h"
#include "instrument/atomic_access.h"
#include "instrument/emit.h"
#include "instrument/function_entry.h"
#include "instrument/gates.h"
#include "instrument/widen.h"
#include "process/thread.h"
#include "sfgrind.h"
#include "tool/options.h"
#include "verdict/ignored.h"

static void count_accesses(Pass *pass)
{
   if (!pass->uncounted)
      return;
   IRExpr *total = emit_pointer(&model.accesses);
   emit_store(
      pass->out, total,
      emit_binary(pass->out, Iop_Add64, emit_load(pass->out, total), emit_word(pass->uncounted)));
   pass->uncounted = 0;
}

static void begin_instruction(Pass *pass, const IRStmt *mark)
{
   /* Where it has followed a call or a jump, VEX leaves the instruction pointer behind. */
   if (pass->instruction.address
       && pass->instruction.address + pass->instruction.length != mark->Ist.IMark.addr)
      addStmtToIRSB(pass->out, IRStmt_Put(GUEST_OFFSET(RIP), emit_word(mark->Ist.IMark.addr)));
   pass->instruction = encoding_at(mark->Ist.IMark.addr, mark->Ist.IMark.len);
   pass->class = code_class(mark->Ist.IMark.addr);
   if (pass->instruction.restores_stack && pass->class <= CODE_TEMPLATE)
      pass->restored_stack = mark->Ist.IMark.addr;
   ignored_note_code(mark->Ist.IMark.addr);
   pass->in_task_runner = code_is_task_runner(mark->Ist.IMark.addr);
   instrument_function_entry(pass->out, mark->Ist.IMark.addr);
   if (single_may_end_at(mark->Ist.IMark.addr))
      EMIT_CALL(pass->out, openmp_single_may_end,
                mkIRExprVec_2(emit_word(mark->Ist.IMark.addr),
                              emit_register(pass->out, GUEST_OFFSET(RSP))),
                NULL);
   if (pass->instruction.kind == INSTRUCTION_JUMP && pass->class <= CODE_TEMPLATE)
      instrument_tail_call(pass);
   if (pass->instruction.kind == INSTRUCTION_FENCE && pass->class <= CODE_TEMPLATE)
      EMIT_CALL(pass->out, access_fence, mkIRExprVec_0(), NULL);
   if (pass->instruction.uses_tls && pass->class <= CODE_TEMPLATE) {
      IRExpr *awareness = emit_load(pass->out, emit_pointer(&running_awareness));
      emit_store(pass->out,
                 emit_binary(pass->out, Iop_Add64, awareness,
                             emit_word(offsetof(ThreadAwareness, used_tls))),
                 IRExpr_Const(IRConst_U8(true)));
   }
}

static void instrument_helper(Pass *pass, const IRDirty *helper)
{
   if (helper->mFx == Ifx_Read || helper->mFx == Ifx_Modify)
      instrument_other_access(pass, helper->mAddr, helper->mSize, false, helper->guard);
   if (helper->mFx == Ifx_Write || helper->mFx == Ifx_Modify)
      instrument_other_access(pass, helper->mAddr, helper->mSize, true, helper->guard);
}

static void instrument_statement(Pass *pass, IRStmt *statement)
{
   const IRTypeEnv *types = pass->out->tyenv;
   IRType loaded, widened;
   switch (statement->tag) {
   case Ist_WrTmp:
      if (statement->Ist.WrTmp.data->tag == Iex_Load)
         instrument_load(pass);
      break;
   case Ist_Store:
      /* Valgrind's own call, from a wrapper to the original, ends its block. */
      if (pass->instruction.kind == INSTRUCTION_CALL
          || (pass->instruction.length == VG_CLREQ_SZB && pass->in.block->jumpkind == Ijk_NoRedir))
         instrument_call(pass, statement->Ist.Store.addr);
      else
         instrument_store(pass);
      break;
   case Ist_LoadG:
      typeOfIRLoadGOp(statement->Ist.LoadG.details->cvt, &widened, &loaded);
      instrument_other_access(pass, statement->Ist.LoadG.details->addr, sizeofIRType(loaded), false,
                              statement->Ist.LoadG.details->guard);
      break;
   case Ist_StoreG:
      instrument_other_access(
         pass, statement->Ist.StoreG.details->addr,
         sizeofIRType(typeOfIRExpr(types, statement->Ist.StoreG.details->data)), true,
         statement->Ist.StoreG.details->guard);
      break;
   case Ist_Dirty:
      instrument_helper(pass, statement->Ist.Dirty.details);
      break;
   case Ist_Put:
      instrument_stack_pointer(pass);
      break;
   case Ist_Exit:
      count_accesses(pass);
      break;
   default:
      break;
   }
   addStmtToIRSB(pass->out, statement);
   if (statement->tag == Ist_IMark)
      begin_instruction(pass, statement);
   else if (statement->tag == Ist_CAS)
      instrument_locked(pass, statement->Ist.CAS.details);
   else
      instrument_gates(pass);
}

/* Spares our own requests, and the calls by which malloc reaches the tool, a trip through
 * Valgrind's scheduler. */
static void shortcut_request(IRSB *out, bool in_allocator)
{
   enum { TOOL_BITS = 16 };
   IRExpr *args = emit_register(out, GUEST_OFFSET(RAX));
   IRExpr *request = emit_load(out, args);
   IRExpr *ours =
      in_allocator
         ? emit_binary(out, Iop_CmpLE64U,
                       emit_binary(out, Iop_Sub64, request, emit_word(VG_USERREQ__CLIENT_CALL1)),
                       emit_word(VG_USERREQ__CLIENT_CALL3 - VG_USERREQ__CLIENT_CALL1))
         : emit_binary(out, Iop_CmpEQ64, emit_shift_right(out, request, TOOL_BITS),
                       emit_word(VG_USERREQ__SFGRIND_SPAWN >> TOOL_BITS));
   addStmtToIRSB(out, IRStmt_Put(GUEST_OFFSET(RIP), out->next));
   IRTemp result = newIRTemp(out->tyenv, Ity_I64);
   IRDirty *call = unsafeIRDirty_1_N(
      result, 0, "request_from_code",
      VG_(fnptr_to_fnentry)(in_allocator ? allocator_call_from_code : request_from_code),
          mkIRExprVec_1(args));
   call->guard = ours;
   addStmtToIRSB(out, IRStmt_Dirty(call));
   IRExpr *fallback = emit_register(out, GUEST_OFFSET(RDX));
   addStmtToIRSB(out,
                 IRStmt_Put(GUEST_OFFSET(RDX),
                            emit_value(out, IRExpr_ITE(ours, IRExpr_RdTmp(result), fallback))));
   addStmtToIRSB(out, IRStmt_Exit(ours, Ijk_Boring, out->next->Iex.Const.con, GUEST_OFFSET(RIP)));
}

static void instrument_end(Pass *pass)
{
   count_accesses(pass);
   if (pass->out->jumpkind == Ijk_ClientReq && pass->out->next->tag == Iex_Const)
      shortcut_request(pass->out, code_is_allocator(pass->instruction.address));
   if (pass->out->jumpkind == Ijk_NoDecode)
      EMIT_CALL(pass->out, blind_spot_at_instruction, mkIRExprVec_1(pass->out->next), NULL);
   instrument_return(pass);
}

IRSB *instrument(VgCallbackClosure *closure, IRSB *in, const VexGuestLayout *layout,
                 const VexGuestExtents *extents, const VexArchInfo *host, IRType guest_word,
                 IRType host_word)
{
   (void)closure, (void)layout, (void)extents, (void)host, (void)guest_word, (void)host_word;
   if (options.rewrite_vectors)
      in = widen_vector_writes(in);
   /* What precedes the first instruction is Valgrind's own. */
   Pass pass = {.gates = gates_find(in), .class = CODE_RUNTIME};
   pass.in = superblock_of(in);
   pass.out = deepCopyIRSBExceptStmts(in);
   for (; pass.statement < in->stmts_used; pass.statement++)
      instrument_statement(&pass, in->stmts[pass.statement]);
   instrument_end(&pass);
   return pass.out;
}
