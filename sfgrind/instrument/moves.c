/* The checks on loads, stores and locked instructions.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "events/inquiry.h"
#include "instrument/access.h"
#include "instrument/atomic_access.h"
#include "instrument/emit.h"
#include "instrument/evidence.h"
#include "instrument/pass.h"
#include "instrument/shapes.h"
#include "instrument/thread_index.h"
#include "tool/options.h"
#include "verdict/early.h"

static void emit_inquiry(Pass *pass, IRExpr *address, const Site *site, Rule unchecked_by,
                         IRExpr *guard)
{
   if (options.explain)
      EMIT_CALL(pass->out, inquiry_access,
                mkIRExprVec_3(address, emit_pointer(site), emit_word(unchecked_by)), guard);
}

static bool is_checked(Pass *pass, IRExpr *address, bool is_write)
{
   const Instruction *instruction = &pass->instruction;
   if ((pass->class == CODE_RUNTIME && !options.explain) || instruction_is_locked(instruction))
      return false;
   Pointer pointer = dataflow_pointer(&pass->flow, address);
   AccessFacts facts = {.class = pass->class,
                        .is_write = is_write,
                        .in_task_runner = pass->in_task_runner,
                        .only_peeks = instruction->has_data_prefix && pass->class == CODE_SYSTEM
                                      && !is_write && instruction->kind == INSTRUCTION_OTHER,
                        .saves_register = is_write ? instruction->kind == INSTRUCTION_PUSH
                                                        || instruction->kind == INSTRUCTION_CALL
                                                   : instruction->kind == INSTRUCTION_POP,
                        .reads_stack_guard = instruction->reads_stack_guard,
                        .in_request = dataflow_is_in_request(&pass->flow, address),
                        .relative_to_sp =
                           dataflow_is_relative_to(&pass->flow, address, GUEST_OFFSET(RSP)),
                        .fixed_address = pointer.base == IRTemp_INVALID ? pointer.offset : 0};
   Rule rule = rule_for_instruction(&facts);
   if (rule && options.explain)
      emit_inquiry(pass, address,
                   site_for_instruction(instruction->address, 1, is_write, (Nature){0}), rule,
                   NULL);
   return !rule;
}

static void emit_access(Pass *pass, IRExpr *address, const Site *site, IRExpr *guard)
{
   bool is_fast = site->size <= WIDEST_FAST_ACCESS && !(site->size & (site->size - 1));
   emit_named_call(pass->out, "access", is_fast ? access_helper_for(site) : access_slowly,
                   mkIRExprVec_2(address, emit_word(site->id)), guard);
   emit_inquiry(pass, address, site, RULE_NONE, guard);
}

void instrument_other_access(Pass *pass, IRExpr *address, Int size, bool is_write, IRExpr *guard)
{
   if (!is_checked(pass, address, is_write))
      return;
   pass->uncounted++;
   emit_access(pass, address,
               site_for_instruction(pass->instruction.address, size, is_write,
                                    (Nature){.evidence = EVIDENCE_PLAIN_SHAPE}),
               guard);
}

static Nature with_address(const Pass *pass, const IRExpr *address, Nature nature)
{
   nature.indexed_by_thread = is_indexed_by_thread(&pass->flow, address);
   nature.is_fixed = dataflow_pointer(&pass->flow, address).base == IRTemp_INVALID;
   return nature;
}

static Site *site_of_load(const Pass *pass, Int statement, const Instruction *instruction)
{
   const IRExpr *load = pass->flow.block->stmts[statement]->Ist.WrTmp.data;
   return site_for_instruction(
      instruction->address,
      pass->class <= CODE_TEMPLATE && shape_is_widened_load(&pass->flow, statement)
         ? sizeof(UShort)
         : (SizeT)sizeofIRType(load->Iex.Load.ty), /* RULE_UNUSED_LOAD */
      false,
      with_address(pass, load->Iex.Load.addr,
                   evidence_for_load(&pass->flow, statement, instruction)));
}

void instrument_load(Pass *pass)
{
   IRExpr *address = pass->flow.block->stmts[pass->statement]->Ist.WrTmp.data->Iex.Load.addr;
   pass->last_load = pass->statement;
   if (!is_checked(pass, address, false))
      return;
   pass->uncounted++;
   Int choice = pass->choices == MOST_OPEN_CHOICES || pass->class > CODE_TEMPLATE
                   ? 0
                   : dataflow_sole_choice(&pass->flow, pass->statement);
   if (choice) {
      pass->choice[pass->choices++] = (OpenChoice){pass->statement, choice};
   } else {
      emit_access(pass, address, site_of_load(pass, pass->statement, &pass->instruction), NULL);
   }
}

/* RULE_UNUSED_LOAD */
static void instrument_choice(Pass *pass, Int unchecked_load)
{
   const IRSB *block = pass->flow.block;
   const IRStmt *load = block->stmts[unchecked_load];
   IRExpr *taken = block->stmts[pass->statement]->Ist.WrTmp.data->Iex.ITE.cond;
   if (!dataflow_choice_takes_if_true(&pass->flow, unchecked_load, pass->statement))
      taken = emit_unary(pass->out, Iop_Not1, taken);
   Instruction loader = dataflow_instruction_of(&pass->flow, unchecked_load);
   /* A report is to name the load. */
   IRExpr *ip = emit_register(pass->out, GUEST_OFFSET(RIP));
   addStmtToIRSB(pass->out, IRStmt_Put(GUEST_OFFSET(RIP), emit_word(loader.address)));
   emit_access(pass, load->Ist.WrTmp.data->Iex.Load.addr,
               site_of_load(pass, unchecked_load, &loader), taken);
   addStmtToIRSB(pass->out, IRStmt_Put(GUEST_OFFSET(RIP), ip));
}

void instrument_choices(Pass *pass)
{
   for (Int i = pass->choices; i-- > 0;)
      if (pass->choice[i].statement == pass->statement) {
         instrument_choice(pass, pass->choice[i].load);
         pass->choice[i] = pass->choice[--pass->choices];
      }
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

/* `swap` is NULL for a store. */
static void emit_atomic(Pass *pass, IRExpr *address, const Site *site, UWord form,
                        const IRCAS *swap)
{
   IRSB *out = pass->out;
   IRExpr *found = swap ? as_word(out, IRExpr_RdTmp(swap->oldLo)) : emit_word(0);
   IRExpr *expected = swap ? as_word(out, swap->expdLo) : found,
          *stored = swap ? as_word(out, swap->dataLo) : found;
   EMIT_CALL(out, access_atomic,
             mkIRExprVec_6(address, emit_pointer(site), emit_word(form), found, expected, stored),
             NULL);
   emit_inquiry(pass, address, site, RULE_NONE, NULL);
}

void instrument_store(Pass *pass)
{
   IRSB *out = pass->out;
   const IRStmt *store = pass->flow.block->stmts[pass->statement];
   IRExpr *address = store->Ist.Store.addr, *value = store->Ist.Store.data;
   if (!is_checked(pass, address, true))
      return;
   pass->uncounted++;
   Nature nature = with_address(
      pass, address, evidence_for_store(&pass->flow, pass->statement, &pass->instruction));

   const Site *site = site_for_instruction(
      pass->instruction.address, sizeofIRType(typeOfIRExpr(out->tyenv, value)), true, nature);
   /* Most stores to a local variable are not the atomic one of their line; a conflict finds out. */
   if (nature.evidence == EVIDENCE_ATOMIC && !dataflow_is_spill(&pass->flow, address))
      emit_atomic(pass, address, site, ATOMIC_STORE, NULL);
   else if (evidence_of_virtual_table(&pass->flow, value)) /* RULE_SAME_VTABLE */
      emit_access(pass, address, site,
                  emit_binary(out, Iop_CmpNE64, emit_load(out, address), value));
   else
      emit_access(pass, address, site, NULL);
}

void instrument_locked(Pass *pass, const IRCAS *swap)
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
   } else if (form == ATOMIC_COMPARE_EXCHANGE
              && dataflow_handles_reals(&pass->flow, pass->statement)) {
      form |= ATOMIC_OF_REALS;
   }
   if (evidence_of_atomics_library(pass->instruction.address))
      form |= ATOMIC_FROM_LIBRARY;
   Int size = sizeofIRType(typeOfIRExpr(pass->out->tyenv, swap->dataLo));
   pass->uncounted++;
   emit_atomic(pass, swap->addr,
               site_for_instruction(pass->instruction.address, swap->dataHi ? 2 * size : size, true,
                                    evidence_for_locked(pass->instruction.address)),
               form, swap);
}
