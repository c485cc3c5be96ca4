/* Following calls, returns and the stack pointer.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "events/frames.h"
#include "instrument/emit.h"
#include "instrument/pass.h"
#include "process/caller.h"
#include "tool/options.h"

/* With whole stacks, every call and return starts a new context. */
static void emit_new_context(IRSB *out)
{
   IRExpr *key = emit_pointer(&noted_calls.last.key);
   emit_store(out, key, emit_binary(out, Iop_Add64, emit_load(out, key), emit_word(1)));
}

static bool keeps_last_call(const Pass *pass)
{
   /* These bind a function lazily, between a call and its target. */
   static const HChar *const binders[] = {"ld-*", "vgpreload_core*", NULL};
   return pass->class == CODE_USER
          || (pass->class == CODE_RUNTIME
              && !matches_any(binders, code_object(pass->instruction.address)));
}

static bool may_leave_object(const Encoding *transfer)
{
   const HChar *object;
   return !transfer->target || VG_(DebugInfo_sect_kind)(&object, transfer->target) != Vg_SectText;
}

static void emit_note(Pass *pass, const NotedCall *call, IRExpr *return_slot)
{
   IRSB *out = pass->out;
   IRExpr *next = emit_word(pass->instruction.address + pass->instruction.length);
   emit_store(out, emit_pointer(&call->key), next);
   emit_store(out, emit_pointer(&call->return_slot), return_slot);
   if (pass->instruction.kind == INSTRUCTION_JUMP) {
      emit_store(out, emit_pointer(&call->tail_caller), next);
      emit_store(out, emit_pointer(&call->tail_return), emit_load(out, return_slot));
   }
}

void instrument_call(Pass *pass, IRExpr *return_slot)
{
   const Encoding *call = &pass->instruction;
   if (pass->class && call->kind != INSTRUCTION_JUMP && !call->target && !call->goes_through_slot)
      caller_note_call_through_pointer(call->address + call->length);
   if (pass->class == CODE_TEMPLATE && may_leave_object(call))
      emit_note(pass, &noted_calls.from_template, return_slot);
   else if (pass->class == CODE_RUNTIME && keeps_last_call(pass))
      emit_store(pass->out, emit_pointer(&noted_calls.from_template.return_slot), emit_word(0));
   if (options.full_history) {
      emit_new_context(pass->out);
   } else if (keeps_last_call(pass)) {
      emit_note(pass, &noted_calls.last, return_slot);
      if (pass->class == CODE_USER && !code_is_prebuilt(call->address) && may_leave_object(call))
         emit_note(pass, &noted_calls.outward, return_slot);
   }
}

void instrument_tail_call(Pass *pass)
{
   const Encoding *jump = &pass->instruction;
   const HChar *object;
   if (may_leave_object(jump) && VG_(DebugInfo_sect_kind)(&object, jump->address) == Vg_SectText)
      instrument_call(pass, emit_register(pass->out, GUEST_OFFSET(RSP)));
}

static IRExpr *new_stack_pointer(const IRStmt *statement)
{
   return statement->tag == Ist_Put && statement->Ist.Put.offset == GUEST_OFFSET(RSP)
             ? statement->Ist.Put.data
             : NULL;
}

/* Valgrind may have dropped an update of the stack pointer that a call's own overwrites. */
static bool only_pushes_return_address(const Pass *pass, const IRExpr *value)
{
   Pointer sp = superblock_pointer(&pass->in, value);
   for (Int i = pass->statement; i-- > 0;) {
      const IRExpr *earlier = new_stack_pointer(pass->in.block->stmts[i]);
      if (earlier) {
         Pointer before = superblock_pointer(&pass->in, earlier);
         return before.base == sp.base && sp.offset >= before.offset - (Long)sizeof(Addr);
      }
   }
   return sp.offset >= -(Long)sizeof(Addr)
          && superblock_is_relative_to(&pass->in, value, GUEST_OFFSET(RSP));
}

/* Of a run of pushes, only the last is noted. */
static bool reaches_new_low(const Pass *pass)
{
   const IRSB *block = pass->in.block;
   const IRExpr *value = new_stack_pointer(block->stmts[pass->statement]);
   Pointer sp = superblock_pointer(&pass->in, value);
   if (pass->instruction.kind == INSTRUCTION_CALL)
      return !only_pushes_return_address(pass, value);
   if (pass->instruction.kind == INSTRUCTION_POP
       || (sp.offset >= 0 && superblock_is_relative_to(&pass->in, value, GUEST_OFFSET(RSP))))
      return false;
   bool in_call = false;
   for (Int i = pass->statement + 1; i < block->stmts_used && block->stmts[i]->tag != Ist_Exit;
        i++) {
      const IRStmt *next = block->stmts[i];
      if (next->tag == Ist_IMark)
         in_call = encoding_at(next->Ist.IMark.addr, next->Ist.IMark.len).kind == INSTRUCTION_CALL;
      if (!new_stack_pointer(next))
         continue;
      Pointer later = superblock_pointer(&pass->in, new_stack_pointer(next));
      return in_call || later.base != sp.base || later.offset > sp.offset;
   }
   return true;
}

static void emit_check_of_floor(IRSB *out, IRExpr *sp, Addr own_instruction)
{
   IRExpr *above = emit_binary(out, Iop_CmpLT64U, emit_load(out, emit_pointer(&stack_floor)), sp);
   EMIT_CALL(out, stack_frames_died, mkIRExprVec_2(sp, emit_word(own_instruction)), above);
}

void instrument_stack_pointer(Pass *pass)
{
   IRSB *out = pass->out;
   IRExpr *sp = new_stack_pointer(pass->in.block->stmts[pass->statement]);
   pass->wrote_sp |= sp != NULL;
   /* Valgrind drops the instruction's own update if a call follows. */
   if (sp && pass->restored_stack) {
      emit_check_of_floor(out, sp, pass->restored_stack);
      pass->restored_stack = 0;
   }
   if (!sp || pass->class == CODE_RUNTIME || typeOfIRExpr(out->tyenv, sp) != Ity_I64
       || !reaches_new_low(pass))
      return;
   IRExpr *low = emit_load(out, emit_pointer(&stack_low_water));
   emit_store(out, emit_pointer(&stack_low_water),
              emit_value(out, IRExpr_ITE(emit_binary(out, Iop_CmpLT64U, sp, low), sp, low)));
}

/* longjmp and the unwinder set the stack pointer and then jump. */
void instrument_return(Pass *pass)
{
   IRSB *out = pass->out;
   if (out->jumpkind != Ijk_Ret
       && !(out->jumpkind == Ijk_Boring && out->next->tag != Iex_Const && pass->wrote_sp))
      return;
   if (options.full_history)
      emit_new_context(out);
   else if (out->jumpkind == Ijk_Ret && keeps_last_call(pass))
      emit_store(out, emit_pointer(&noted_calls.last.return_slot), emit_word(0));
   bool is_own = out->jumpkind == Ijk_Ret && pass->class <= CODE_TEMPLATE && !pass->in_task_runner;
   emit_check_of_floor(out, emit_register(out, GUEST_OFFSET(RSP)),
                       is_own ? pass->instruction.address : 0);
}
