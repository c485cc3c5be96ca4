/* The checks on loads, stores and locked instructions.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "events/inquiry.h"
#include "instrument/access.h"
#include "instrument/atomic_access.h"
#include "instrument/emit.h"
#include "instrument/evidence.h"
#include "instrument/gates.h"
#include "tool/options.h"
#include "verdict/early.h"

static void emit_inquiry(Pass *pass, IRExpr *address, const Site *site, Rule unchecked_by,
                         IRExpr *guard)
{
   if (options.explain)
      EMIT_CALL(pass->out, inquiry_access,
                mkIRExprVec_3(address, emit_pointer(site), emit_word(unchecked_by)), guard);
}

bool access_is_checked(Pass *pass, IRExpr *address, Encoding instruction, bool is_write)
{
   if ((pass->class == CODE_RUNTIME && !options.explain) || encoding_is_locked(&instruction))
      return false;
   Pointer pointer = superblock_pointer(&pass->in, address);
   AccessFacts facts = {.class = pass->class,
                        .is_write = is_write,
                        .in_task_runner = pass->in_task_runner,
                        .only_peeks = instruction.has_data_prefix && pass->class == CODE_SYSTEM
                                      && !is_write && instruction.kind == INSTRUCTION_OTHER,
                        .saves_register = is_write ? instruction.kind == INSTRUCTION_PUSH
                                                        || instruction.kind == INSTRUCTION_CALL
                                                   : instruction.kind == INSTRUCTION_POP,
                        .reads_stack_guard = instruction.reads_stack_guard,
                        .in_request = superblock_is_in_request(&pass->in, address),
                        .relative_to_sp =
                           superblock_is_relative_to(&pass->in, address, GUEST_OFFSET(RSP)),
                        .fixed_address = pointer.base == IRTemp_INVALID ? pointer.offset : 0};
   Rule rule = rule_for_instruction(&facts);
   if (rule && options.explain)
      emit_inquiry(pass, address,
                   site_for_instruction(instruction.address, 1, is_write, (Nature){0}), rule, NULL);
   return !rule;
}

void emit_access(Pass *pass, IRExpr *address, const Site *site, IRExpr *guard)
{
   emit_inquiry(pass, address, site, RULE_NONE, guard);
   emit_named_call(pass->out, "access", access_helper_for(site),
                   mkIRExprVec_2(address, emit_word(site->id)), guard);
}

void instrument_other_access(Pass *pass, IRExpr *address, Int size, bool is_write, IRExpr *guard)
{
   if (!access_is_checked(pass, address, pass->instruction, is_write))
      return;
   pass->uncounted++;
   emit_access(pass, address,
               site_for_instruction(pass->instruction.address, size, is_write,
                                    (Nature){.evidence = EVIDENCE_PLAIN_SHAPE}),
               guard);
}

void instrument_load(Pass *pass)
{
   const IRExpr *load = pass->in.block->stmts[pass->statement]->Ist.WrTmp.data;
   if (!access_is_checked(pass, load->Iex.Load.addr, pass->instruction, false))
      return;
   pass->uncounted++;
   Int size = sizeofIRType(load->Iex.Load.ty);
   GateCover gates = gates_cover(pass);
   Nature nature = evidence_for_move(&pass->instruction, size, false);
   if (pass->class <= CODE_TEMPLATE && (nature.evidence != EVIDENCE_ATOMIC || gates))
      nature.part = gates ? PART_UNGATED : PART_UNKNOWN;
   if (gates != GATES_FOR_ALL_BYTES)
      emit_access(pass, load->Iex.Load.addr,
                  site_for_instruction(pass->instruction.address, size, false, nature), NULL);
}

/* `swap` is NULL for a store. */
static void emit_atomic(Pass *pass, IRExpr *address, const Site *site, UWord form,
                        const IRCAS *swap)
{
   IRSB *out = pass->out;
   IRExpr *found = swap ? emit_as_word(out, IRExpr_RdTmp(swap->oldLo)) : emit_word(0);
   IRExpr *expected = swap ? emit_as_word(out, swap->expdLo) : found,
          *stored = swap ? emit_as_word(out, swap->dataLo) : found;
   emit_inquiry(pass, address, site, RULE_NONE, NULL);
   EMIT_CALL(out, access_atomic,
             mkIRExprVec_6(address, emit_pointer(site), emit_word(form), found, expected, stored),
             NULL);
}

void instrument_store(Pass *pass)
{
   IRSB *out = pass->out;
   const IRStmt *store = pass->in.block->stmts[pass->statement];
   IRExpr *address = store->Ist.Store.addr, *value = store->Ist.Store.data;
   if (!access_is_checked(pass, address, pass->instruction, true))
      return;
   pass->uncounted++;
   Int size = sizeofIRType(typeOfIRExpr(out->tyenv, value));
   Nature nature = evidence_for_move(&pass->instruction, size, true);
   const Site *site = site_for_instruction(pass->instruction.address, size, true, nature);
   /* Most stores to a local variable are not the atomic one of their line; a conflict finds out. */
   if (nature.evidence == EVIDENCE_ATOMIC && !superblock_is_local(&pass->in, address))
      emit_atomic(pass, address, site, ATOMIC_STORE, NULL);
   else if (evidence_of_virtual_table(&pass->in, value)) /* RULE_SAME_VTABLE */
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
   if (evidence_of_atomics_library(pass->instruction.address))
      form |= ATOMIC_FROM_LIBRARY;
   Int size = sizeofIRType(typeOfIRExpr(pass->out->tyenv, swap->dataLo));
   pass->uncounted++;
   emit_atomic(pass, swap->addr,
               site_for_instruction(pass->instruction.address, swap->dataHi ? 2 * size : size, true,
                                    evidence_for_locked(pass->instruction.address)),
               form, swap);
}
