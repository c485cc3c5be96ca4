/* Instrumentation. The inline half of the cache's protocol (history/cache.h) is here.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "instrument/instrument.h"
#include "client/source_atomics.h"
#include "client/thread.h"
#include "events/frames.h"
#include "events/requests.h"
#include "instrument/access.h"
#include "instrument/atomic_access.h"
#include "instrument/dataflow.h"
#include "instrument/emit.h"
#include "instrument/function_entry.h"
#include "instrument/widen.h"
#include "sfgrind.h"
#include "tool/options.h"

typedef struct {
   IRSB *out;
   Dataflow flow;
   Int statement;
   Instruction instruction;
   CodeClass class;
   UInt uncounted; /* accesses since the last addition to the total */
   Int last_load;
   bool in_task_runner, wrote_sp;
} Pass;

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

static void emit_marks(IRSB *out, IRExpr *at, Int size)
{
   if (size < 8) {
      emit_store(out, at,
                 IRExpr_Const(size == 1   ? IRConst_U8(0xFF)
                              : size == 2 ? IRConst_U16(0xFFFF)
                                          : IRConst_U32(~0U)));
      return;
   }
   for (Int done = 0; done < size; done += 8)
      emit_store(out, done ? emit_binary(out, Iop_Add64, at, emit_word(done)) : at,
                 emit_word(~0UL));
}

static void emit_cached_access(IRSB *out, Site *site, IRExpr *address)
{
   enum { SLOT_BITS = 4 };
   _Static_assert(sizeof(CacheSlot) == 1 << SLOT_BITS, "a slot's size is built into the code");
   IRExpr *last =
      emit_binary(out, Iop_Add64, address, emit_word(CACHE_TAG_OFFSET + site->size - 1));
   IRExpr *tag = emit_shift_right(out, last, LINE_BITS), *offset;
   if (site->key) {
      IRExpr *key = emit_load(out, emit_pointer(site->key));
      tag = emit_binary(out, Iop_Xor64, tag, key);
      offset = emit_binary(out, Iop_Xor64, emit_shift_right(out, address, LINE_BITS), key);
      offset = emit_binary(out, Iop_Shl64, offset, IRExpr_Const(IRConst_U8(SLOT_BITS)));
   } else {
      offset = emit_shift_right(out, address, LINE_BITS - SLOT_BITS);
   }
   offset = emit_binary(out, Iop_And64, offset, emit_word((CACHE_LINE_SLOTS - 1) << SLOT_BITS));
   IRExpr *found =
      emit_load(out, emit_binary(out, Iop_Add64, offset, emit_pointer(&site->first_slot->tag)));
   EMIT_CALL(out, access_missed, mkIRExprVec_2(address, emit_pointer(site)),
             emit_binary(out, Iop_CmpNE64, tag, found));
   IRExpr *bias =
      emit_load(out, emit_binary(out, Iop_Add64, offset, emit_pointer(&site->first_slot->bias)));
   emit_marks(out, emit_binary(out, Iop_Add64, address, bias), (Int)site->size);
}

/* Constants and the tables of the dynamic linker. */
static bool is_constant_data(const Pass *pass, const IRExpr *address)
{
   Pointer pointer = dataflow_pointer(&pass->flow, address);
   if (pointer.base != IRTemp_INVALID)
      return false;
   const HChar *object;
   VgSectKind section = VG_(DebugInfo_sect_kind)(&object, pointer.offset);
   return section == Vg_SectGOT || section == Vg_SectGOTPLT || hook_is_read_only(pointer.offset);
}

static bool is_checked(const Pass *pass, const IRExpr *address, bool is_write)
{
   InstructionKind kind = pass->instruction.kind;
   if (pass->class == CODE_RUNTIME || pass->in_task_runner
       || instruction_is_locked(&pass->instruction) || pass->instruction.reads_stack_guard)
      return false;
   if (is_write ? kind == INSTRUCTION_PUSH || kind == INSTRUCTION_CALL : kind == INSTRUCTION_POP)
      return false;
   if (dataflow_is_in_request(&pass->flow, address))
      return false;
   if (code_is_library(pass->class)
       && dataflow_is_relative_to(&pass->flow, address, GUEST_OFFSET(RSP)))
      return false;
   return is_write || !is_constant_data(pass, address);
}

static void instrument_access(Pass *pass, IRExpr *address, Int size, bool is_write, IRExpr *guard)
{
   if (!is_checked(pass, address, is_write))
      return;
   Site *site = site_for_instruction(pass->instruction.address, size, is_write);
   pass->uncounted++;
   if (guard || size > CACHE_WIDEST_ACCESS || size & (size - 1))
      EMIT_CALL(pass->out, access_uncached, mkIRExprVec_2(address, emit_pointer(site)), guard);
   else
      emit_cached_access(pass->out, site, address);
}

static IRExpr *as_word(IRSB *out, IRExpr *value)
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

/* `swap` is NULL for a plain move. */
static void emit_atomic(Pass *pass, IRExpr *address, Int size, UWord form, const IRCAS *swap)
{
   IRSB *out = pass->out;
   Site *site = site_for_instruction(pass->instruction.address, size, form != ATOMIC_LOAD);
   IRExpr *found = swap ? as_word(out, IRExpr_RdTmp(swap->oldLo)) : emit_word(0);
   IRExpr *expected = swap ? as_word(out, swap->expdLo) : found,
          *stored = swap ? as_word(out, swap->dataLo) : found;
   pass->uncounted++;
   EMIT_CALL(out, access_atomic,
             mkIRExprVec_6(address, emit_pointer(site), emit_word(form), found, expected, stored),
             NULL);
}

static void instrument_locked(Pass *pass, const IRCAS *swap)
{
   InstructionKind kind = pass->instruction.kind;
   if (pass->class >= CODE_SYSTEM || kind == INSTRUCTION_FENCE)
      return;
   UWord form = kind == INSTRUCTION_EXCHANGE           ? ATOMIC_EXCHANGE
                : kind == INSTRUCTION_COMPARE_EXCHANGE ? ATOMIC_COMPARE_EXCHANGE
                                                       : ATOMIC_ARITHMETIC;
   if (form == ATOMIC_ARITHMETIC && pass->last_load) {
      /* VEX computes the result from a load that comes before the swap. */
      ValueUse use = dataflow_follow(&pass->flow, pass->last_load,
                                     pass->flow.block->stmts[pass->last_load]->Ist.WrTmp.tmp);
      form |= (use.used || kind == INSTRUCTION_FETCH_ADD ? ATOMIC_RESULT_USED : 0)
              | (use.tested ? ATOMIC_RESULT_TESTED : 0);
   }
   if (pass->class != CODE_USER || source_atomics(pass->instruction.address) & SOURCE_IN_LIBRARY)
      form |= ATOMIC_FROM_LIBRARY;
   Int size = sizeofIRType(typeOfIRExpr(pass->out->tyenv, swap->dataLo));
   emit_atomic(pass, swap->addr, swap->dataHi ? 2 * size : size, form, swap);
}

static bool is_atomic_move(Pass *pass, const IRExpr *address, Int size, bool is_write)
{
   if (pass->class > CODE_TEMPLATE || size > 8 || !is_checked(pass, address, is_write)
       || dataflow_is_spill(&pass->flow, address))
      return false;
   if (source_atomics(pass->instruction.address) & (is_write ? SOURCE_STORES : SOURCE_LOADS))
      return true;
   return !is_write && dataflow_is_spin(&pass->flow, pass->statement);
}

static void instrument_move(Pass *pass, IRExpr *address, IRType type, bool is_write)
{
   Int size = sizeofIRType(type);
   if (is_atomic_move(pass, address, size, is_write))
      emit_atomic(pass, address, size, is_write ? ATOMIC_STORE : ATOMIC_LOAD, NULL);
   else
      instrument_access(pass, address, size, is_write, NULL);
}

/* With whole stacks, every call and return starts a new context. */
static void emit_new_context(IRSB *out)
{
   IRExpr *key = emit_pointer(&last_call.key);
   emit_store(out, key,
              emit_binary(out, Iop_Add64, emit_load(out, key), emit_word(1UL << CACHE_KEY_SHIFT)));
}

static bool keeps_last_call(const Pass *pass)
{
   /* These bind a function lazily, between a call and its target. */
   static const HChar *const binders[] = {"ld-*", "vgpreload_core*", NULL};
   return pass->class == CODE_USER
          || (pass->class == CODE_RUNTIME
              && !matches_any(binders, code_object(pass->instruction.address)));
}

static bool may_leave_object(const Instruction *transfer)
{
   const HChar *object;
   return !transfer->target || VG_(DebugInfo_sect_kind)(&object, transfer->target) != Vg_SectText;
}

static void emit_last_call(Pass *pass, const LastCall *call, IRExpr *return_slot)
{
   Addr return_address = pass->instruction.address + pass->instruction.length;
   emit_store(pass->out, emit_pointer(&call->key), emit_word(cache_key(return_address)));
   emit_store(pass->out, emit_pointer(&call->return_slot), return_slot);
}

static void note_call(Pass *pass, IRExpr *return_slot)
{
   if (options.full_history) {
      emit_new_context(pass->out);
   } else if (keeps_last_call(pass)) {
      emit_last_call(pass, &last_call, return_slot);
      if (pass->class == CODE_USER && !code_is_prebuilt(pass->instruction.address)
          && may_leave_object(&pass->instruction))
         emit_last_call(pass, &last_outward_call, return_slot);
   }
}

static void note_tail_call(Pass *pass)
{
   const Instruction *jump = &pass->instruction;
   const HChar *object;
   if (!may_leave_object(jump) || VG_(DebugInfo_sect_kind)(&object, jump->address) != Vg_SectText)
      return;
   note_call(pass, emit_register(pass->out, GUEST_OFFSET(RSP)));
   emit_store(pass->out, emit_pointer(&last_call.tail_caller),
              emit_word(jump->address + jump->length));
}

static void begin_instruction(Pass *pass, const IRStmt *mark)
{
   pass->instruction = instruction_decode(mark->Ist.IMark.addr, mark->Ist.IMark.len);
   pass->class = code_class(mark->Ist.IMark.addr);
   pass->in_task_runner = code_is_task_runner(mark->Ist.IMark.addr);
   instrument_function_entry(pass->out, mark->Ist.IMark.addr);
   if (pass->instruction.kind == INSTRUCTION_FAR_JUMP && pass->class == CODE_USER)
      note_tail_call(pass);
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
      instrument_access(pass, helper->mAddr, helper->mSize, false, helper->guard);
   if (helper->mFx == Ifx_Write || helper->mFx == Ifx_Modify)
      instrument_access(pass, helper->mAddr, helper->mSize, true, helper->guard);
}

static void instrument_statement(Pass *pass, IRStmt *statement)
{
   const IRTypeEnv *types = pass->out->tyenv;
   IRType loaded, widened;
   switch (statement->tag) {
   case Ist_WrTmp:
      if (statement->Ist.WrTmp.data->tag == Iex_Load) {
         pass->last_load = pass->statement;
         instrument_move(pass, statement->Ist.WrTmp.data->Iex.Load.addr,
                         statement->Ist.WrTmp.data->Iex.Load.ty, false);
      }
      break;
   case Ist_Store:
      /* Valgrind's own call, from a wrapper to the original, ends its block. */
      if (pass->instruction.kind == INSTRUCTION_CALL
          || (pass->instruction.length == VG_CLREQ_SZB
              && pass->flow.block->jumpkind == Ijk_NoRedir))
         note_call(pass, statement->Ist.Store.addr);
      else
         instrument_move(pass, statement->Ist.Store.addr,
                         typeOfIRExpr(types, statement->Ist.Store.data), true);
      break;
   case Ist_LoadG:
      typeOfIRLoadGOp(statement->Ist.LoadG.details->cvt, &widened, &loaded);
      instrument_access(pass, statement->Ist.LoadG.details->addr, sizeofIRType(loaded), false,
                        statement->Ist.LoadG.details->guard);
      break;
   case Ist_StoreG:
      instrument_access(pass, statement->Ist.StoreG.details->addr,
                        sizeofIRType(typeOfIRExpr(types, statement->Ist.StoreG.details->data)),
                        true, statement->Ist.StoreG.details->guard);
      break;
   case Ist_Dirty:
      instrument_helper(pass, statement->Ist.Dirty.details);
      break;
   case Ist_Put:
      pass->wrote_sp |= statement->Ist.Put.offset == GUEST_OFFSET(RSP);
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
}

static void shortcut_request(IRSB *out)
{
   enum { TOOL_BITS = 16 };
   IRExpr *args = emit_register(out, GUEST_OFFSET(RAX));
   IRExpr *tool = emit_shift_right(out, emit_load(out, args), TOOL_BITS);
   IRExpr *ours =
      emit_binary(out, Iop_CmpEQ64, tool, emit_word(VG_USERREQ__SFGRIND_SPAWN >> TOOL_BITS));
   addStmtToIRSB(out, IRStmt_Put(GUEST_OFFSET(RIP), out->next));
   IRTemp result = newIRTemp(out->tyenv, Ity_I64);
   IRDirty *call = unsafeIRDirty_1_N(result, 0, "request_from_code",
                                     VG_(fnptr_to_fnentry)(request_from_code), mkIRExprVec_1(args));
   call->guard = ours;
   addStmtToIRSB(out, IRStmt_Dirty(call));
   IRExpr *fallback = emit_register(out, GUEST_OFFSET(RDX));
   addStmtToIRSB(out,
                 IRStmt_Put(GUEST_OFFSET(RDX),
                            emit_value(out, IRExpr_ITE(ours, IRExpr_RdTmp(result), fallback))));
   addStmtToIRSB(out, IRStmt_Exit(ours, Ijk_Boring, out->next->Iex.Const.con, GUEST_OFFSET(RIP)));
}

/* longjmp and the unwinder set the stack pointer and then jump. */
static void instrument_end(Pass *pass)
{
   IRSB *out = pass->out;
   count_accesses(pass);
   if (out->jumpkind == Ijk_ClientReq && out->next->tag == Iex_Const)
      shortcut_request(out);
   if (out->jumpkind != Ijk_Ret
       && !(out->jumpkind == Ijk_Boring && out->next->tag != Iex_Const && pass->wrote_sp))
      return;
   if (options.full_history)
      emit_new_context(out);
   else if (out->jumpkind == Ijk_Ret && keeps_last_call(pass))
      emit_store(out, emit_pointer(&last_call.return_slot), emit_word(0));
   IRExpr *sp = emit_register(out, GUEST_OFFSET(RSP));
   IRExpr *above = emit_binary(out, Iop_CmpLT64U, emit_load(out, emit_pointer(&stack_floor)), sp);
   EMIT_CALL(out, stack_frames_died, mkIRExprVec_1(sp), above);
}

IRSB *instrument(VgCallbackClosure *closure, IRSB *in, const VexGuestLayout *layout,
                 const VexGuestExtents *extents, const VexArchInfo *host, IRType guest_word,
                 IRType host_word)
{
   (void)closure, (void)layout, (void)extents, (void)host, (void)guest_word, (void)host_word;
   if (options.rewrite_vectors)
      in = widen_vector_writes(in);
   /* What precedes the first instruction is Valgrind's own. */
   Pass pass = {
      .out = deepCopyIRSBExceptStmts(in), .flow = dataflow_analyse(in), .class = CODE_RUNTIME};
   for (; pass.statement < in->stmts_used; pass.statement++)
      instrument_statement(&pass, in->stmts[pass.statement]);
   instrument_end(&pass);
   return pass.out;
}
