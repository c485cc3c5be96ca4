/* Decoding with VEX's front end, one instruction at a time.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/instruction.h"
#include "analysis/callee.h"
#include "debuginfo/unwind_table.h"

/* Valgrind's client requests are longer than any instruction of the processor's. */
enum { LONGEST_INSTRUCTION = 32 };

typedef struct {
   const IRSB *block;
   UShort *result; /* by temporary: the operation that gives it */
   XArray *ops;
} Translation;

static PortMap decoded;
static Range set_aside;
static void *saved_ir;

static Bool never_chase(void *unused, Addr target)
{
   (void)unused, (void)target;
   return False;
}

static UInt no_self_check(void *unused, VexRegisterUpdates *updates, const VexGuestExtents *extents)
{
   (void)unused, (void)updates, (void)extents;
   return 0;
}

static const IRSB *lift(Addr address, const NSegment *segment)
{
   /* A copy, so that the decoder cannot run off the mapping. */
   UChar code[2 * LONGEST_INSTRUCTION] = {0};
   VG_(memcpy)(code, (const void *)address,
               SF_MIN(LONGEST_INSTRUCTION, segment->end + 1 - address));
   VexGuestExtents extents;
   VexTranslateArgs request = {.guest_bytes = code,
                               .guest_bytes_addr = address,
                               .chase_into_ok = never_chase,
                               .guest_extents = &extents,
                               .needs_self_check = no_self_check,
                               .disp_cp_xassisted = code /* only tested for NULL */};
   VG_(machine_get_VexArchInfo)(&request.arch_guest, &request.archinfo_guest);
   request.arch_host = request.arch_guest;
   request.archinfo_host = request.archinfo_guest;
   LibVEX_default_VexAbiInfo(&request.abiinfo_both);
   request.abiinfo_both.guest_stack_redzone_size = VG_STACK_REDZONE_SZB;
   request.abiinfo_both.guest_amd64_assume_fs_is_const = True;
   request.abiinfo_both.guest_amd64_assume_gs_is_const = True;
   VexControl usual = vex_control;
   vex_control.guest_max_insns = vex_control.iropt_level = 1;
   vex_control.guest_chase = False;
   VexTranslateResult outcome;
   VexRegisterUpdates updates;
   const IRSB *block = LibVEX_FrontEnd(&request, &outcome, &updates);
   vex_control = usual;
   return block;
}

static UChar size_of(IRType type)
{
   return type == Ity_I1 ? 1 : sizeofIRType(type);
}

static ULong bits_of(const IRConst *constant)
{
   ULong bits = 0;
   IRType type = typeOfIRConst(constant);
   /* All members of the union start at its first byte. */
   VG_(memcpy)(&bits, &constant->Ico, size_of(type) / (size_of(type) > sizeof bits ? 8 : 1));
   return bits;
}

#define OPERANDS(...) ((IRExpr *const[]){__VA_ARGS__, NULL})

static UShort add_atom(Translation *out, const IRExpr *atom)
{
   if (atom->tag == Iex_RdTmp)
      return out->result[atom->Iex.RdTmp.tmp];
   const IRConst *constant = atom->Iex.Const.con;
   return VG_(addToXA)(out->ops, &(Op){.kind = OP_CONSTANT,
                                       .size = size_of(typeOfIRConst(constant)),
                                       .constant = bits_of(constant)});
}

static UShort add_op(Translation *out, Op op, IRExpr *const *operands)
{
   for (; operands && *operands && op.count < MOST_OPERANDS; operands++)
      if (isIRAtom(*operands))
         op.operand[op.count++] = add_atom(out, *operands);
   return VG_(addToXA)(out->ops, &op);
}

static UChar size_of_value(const Translation *out, const IRExpr *value)
{
   return size_of(typeOfIRExpr(out->block->tyenv, value));
}

static UShort add_value(Translation *out, IRExpr *value)
{
   Op op = {.kind = OP_COMPUTE, .size = size_of_value(out, value), .operation = Iop_INVALID};
   const IRTriop *three = value->Iex.Triop.details;
   const IRQop *four = value->Iex.Qop.details;
   switch (value->tag) {
   case Iex_RdTmp:
   case Iex_Const:
      return add_atom(out, value);
   case Iex_Get:
      op.kind = value->Iex.Get.offset < STATE_BYTES ? OP_GET : OP_OPAQUE;
      op.constant = value->Iex.Get.offset;
      return add_op(out, op, NULL);
   case Iex_Load:
      op.kind = OP_LOAD;
      return add_op(out, op, OPERANDS(value->Iex.Load.addr));
   case Iex_Unop:
      op.operation = value->Iex.Unop.op;
      return add_op(out, op, OPERANDS(value->Iex.Unop.arg));
   case Iex_Binop:
      op.operation = value->Iex.Binop.op;
      return add_op(out, op, OPERANDS(value->Iex.Binop.arg1, value->Iex.Binop.arg2));
   case Iex_Triop:
      op.operation = three->op;
      return add_op(out, op, OPERANDS(three->arg1, three->arg2, three->arg3));
   case Iex_Qop:
      op.operation = four->op;
      return add_op(out, op, OPERANDS(four->arg1, four->arg2, four->arg3, four->arg4));
   case Iex_CCall:
      return add_op(out, op, value->Iex.CCall.args);
   case Iex_ITE:
      op.kind = OP_SELECT;
      return add_op(out, op,
                    OPERANDS(value->Iex.ITE.iftrue, value->Iex.ITE.iffalse, value->Iex.ITE.cond));
   default:
      op.kind = OP_OPAQUE;
      return add_op(out, op, NULL);
   }
}

/* A helper may read and write registers behind the IR's back, as pcmpistri and cpuid do. */
static UShort add_helper(Translation *out, const IRDirty *helper)
{
   UShort result = add_op(out, (Op){.kind = OP_OPAQUE, .size = WIDEST_VALUE}, helper->args);
   for (Int i = 0; i < helper->nFxState; i++) {
      Op op = {.size = helper->fxState[i].size, .constant = helper->fxState[i].offset};
      if (helper->fxState[i].size > WIDEST_VALUE || op.constant + op.size > STATE_BYTES)
         continue;
      op.kind = OP_GET;
      Op use = {.kind = OP_OPAQUE, .size = op.size};
      if (helper->fxState[i].fx != Ifx_Write)
         use.operand[use.count++] = add_op(out, op, NULL);
      op.operand[op.count++] = add_op(out, use, NULL);
      op.kind = OP_PUT;
      if (helper->fxState[i].fx != Ifx_Read)
         add_op(out, op, NULL);
   }
   return result;
}

static void add_store(Translation *out, OpKind kind, IRExpr *address, IRExpr *value, IRExpr *third)
{
   add_op(out, (Op){.kind = kind, .size = size_of_value(out, value)},
          OPERANDS(address, value, third));
}

static void add_put(Translation *out, Int offset, IRExpr *value)
{
   /* The carry that inc and dec leave alone would tie each later test to an earlier sum. */
   if (offset == OLD_CARRY_OFFSET)
      value = IRExpr_Const(IRConst_U64(0));
   if (offset != out->block->offsIP)
      add_op(out,
             (Op){.kind = offset < STATE_BYTES ? OP_PUT : OP_OPAQUE,
                  .size = size_of_value(out, value),
                  .constant = offset},
             OPERANDS(value));
}

static void add_statement(Translation *out, const IRStmt *statement)
{
   const IRCAS *swap = statement->Ist.CAS.details;
   const IRLoadG *load = statement->Ist.LoadG.details;
   const IRStoreG *store = statement->Ist.StoreG.details;
   switch (statement->tag) {
   case Ist_WrTmp:
      out->result[statement->Ist.WrTmp.tmp] = add_value(out, statement->Ist.WrTmp.data);
      break;
   case Ist_Put:
      add_put(out, statement->Ist.Put.offset, statement->Ist.Put.data);
      break;
   case Ist_PutI:
      add_op(out, (Op){.kind = OP_OPAQUE}, OPERANDS(statement->Ist.PutI.details->data));
      break;
   case Ist_Store:
      add_store(out, OP_STORE, statement->Ist.Store.addr, statement->Ist.Store.data, NULL);
      break;
   case Ist_StoreG:
      add_store(out, OP_STORE, store->addr, store->data, store->guard);
      break;
   case Ist_LoadG:
      out->result[load->dst] =
         add_op(out, (Op){.kind = OP_OPAQUE, .size = size_of_value(out, load->alt)},
                OPERANDS(load->addr, load->guard, load->alt));
      break;
   case Ist_CAS:
      if (swap->dataHi)
         add_store(out, OP_SWAP, swap->addr, swap->dataHi, swap->expdHi);
      if (swap->dataHi)
         out->result[swap->oldHi] = VG_(sizeXA)(out->ops) - 1;
      add_store(out, OP_SWAP, swap->addr, swap->dataLo, swap->expdLo);
      out->result[swap->oldLo] = VG_(sizeXA)(out->ops) - 1;
      break;
   case Ist_Dirty: {
      UShort result = add_helper(out, statement->Ist.Dirty.details);
      if (statement->Ist.Dirty.details->tmp != IRTemp_INVALID)
         out->result[statement->Ist.Dirty.details->tmp] = result;
      break;
   }
   default:
      break;
   }
}

/* Only a pointer that the dynamic linker fills in can be followed ahead of the run. */
static Addr slot_of(const Instruction *transfer)
{
   const Op *load = instruction_find(transfer, OP_LOAD);
   Addr slot = transfer->encoding.goes_through_slot && load
                  ? transfer->op[load->operand[OPERAND_ADDRESS]].constant
                  : 0;
   const HChar *object;
   VgSectKind section = VG_(DebugInfo_sect_kind)(&object, slot);
   return section == Vg_SectGOT || section == Vg_SectGOTPLT ? slot : 0;
}

static void add_transfer(Instruction *instruction, IRJumpKind kind, Addr target)
{
   Addr next = instruction->encoding.address + instruction->encoding.length;
   instruction->slot = target ? 0 : slot_of(instruction);
   if (kind == Ijk_Ret) {
      instruction->transfer = TRANSFER_RETURN;
   } else if (kind == Ijk_Call || kind == Ijk_NoRedir || instruction->slot) {
      instruction->transfer = kind == Ijk_Boring ? TRANSFER_TAIL_CALL : TRANSFER_CALL;
      instruction->callee = callee_of(instruction);
      const HChar *object;
      instruction->calls_own_object =
         target && VG_(DebugInfo_sect_kind)(&object, target) == Vg_SectText;
      if (kind != Ijk_Boring && !(instruction->callee->traits & CALLEE_NEVER_RETURNS)
          && unwind_table_function(instruction->encoding.address).end != next)
         instruction_add_successor(instruction, next);
   } else {
      instruction->is_computed = !target;
      if (target && kind != Ijk_NoDecode && kind != Ijk_SigILL && kind != Ijk_SigTRAP)
         instruction_add_successor(instruction, target);
      bool only_goes_on = instruction->successors == 1 && instruction->successor[0] == next;
      instruction->transfer = only_goes_on ? TRANSFER_NONE : TRANSFER_JUMP;
   }
}

static Instruction *decode(Addr address, const IRSB *block)
{
   static XArray *ops;
   if (!ops)
      ops = VG_(newXA)(VG_(malloc), "instruction", VG_(free), sizeof(Op));
   VG_(dropTailXA)(ops, VG_(sizeXA)(ops));
   UShort result[block->tyenv->types_used + 1];
   Translation out = {block, result, ops};
   Encoding encoding = {0};
   Addr branch = 0;
   for (Int i = 0; i < block->stmts_used; i++) {
      const IRStmt *statement = block->stmts[i];
      if (statement->tag == Ist_IMark) {
         encoding = encoding_at(address, statement->Ist.IMark.len);
      } else if (statement->tag != Ist_Exit) {
         add_statement(&out, statement);
      } else if (statement->Ist.Exit.jk == Ijk_Boring && !encoding_is_locked(&encoding)) {
         /* VEX's retry of a locked instruction is no branch of the program's. */
         add_op(&out, (Op){.kind = OP_BRANCH}, OPERANDS(statement->Ist.Exit.guard));
         branch = statement->Ist.Exit.dst->Ico.U64;
      }
   }
   Addr target = block->next->tag == Iex_Const ? block->next->Iex.Const.con->Ico.U64 : 0;
   if (!target && block->jumpkind != Ijk_Ret)
      add_op(&out, (Op){.kind = OP_BRANCH}, OPERANDS(block->next));

   Int count = (Int)VG_(sizeXA)(ops);
   Instruction *instruction = VG_(malloc)("instruction", sizeof *instruction + count * sizeof(Op));
   *instruction = (Instruction){.encoding = encoding, .ops = count};
   if (count)
      VG_(memcpy)(instruction->op, VG_(indexXA)(ops, 0), count * sizeof(Op));
   for (const Op *op = instruction->op; op < instruction->op + count; op++)
      if (op->kind == OP_GET || op->kind == OP_PUT)
         instruction->touched |= state_words((Int)op->constant, op->size);
   port_map_add(&decoded, address, instruction);
   if (branch)
      instruction_add_successor(instruction, branch);
   add_transfer(instruction, block->jumpkind, target);
   return instruction;
}

Instruction *instruction_at(Addr address)
{
   Instruction *known = port_map_find(&decoded, address);
   const NSegment *segment = known ? NULL : VG_(am_find_nsegment)(address);
   return segment && segment->kind == SkFileC && segment->hasX && segment->hasR
             ? decode(address, lift(address, segment))
             : known;
}

Instruction *instruction_after(Instruction *instruction)
{
   if (!instruction->next)
      instruction->next = instruction_at(instruction->successor[0]);
   return instruction->next;
}

void instruction_add_successor(Instruction *instruction, Addr successor)
{
   for (Int i = 0; i < instruction->successors; i++)
      if (instruction->successor[i] == successor)
         return;
   instruction->successor = VG_(realloc)("instruction", instruction->successor,
                                         (instruction->successors + 1) * sizeof(Addr));
   instruction->successor[instruction->successors++] = successor;
}

const Op *instruction_find(const Instruction *instruction, OpKind kind)
{
   for (Int i = 0; instruction && i < instruction->ops; i++)
      if (instruction->op[i].kind == kind)
         return &instruction->op[i];
   return NULL;
}

size_t instructions_kept(void)
{
   return decoded.count;
}

static void free_instruction(void *instruction)
{
   VG_(free)(((Instruction *)instruction)->successor);
   VG_(free)(instruction);
}

void instructions_forget(void)
{
   port_map_clear(&decoded, free_instruction);
}

void translation_set_aside(void)
{
   set_aside = (Range){(Addr)private_LibVEX_alloc_first, (Addr)private_LibVEX_alloc_curr};
   saved_ir = VG_(malloc)("translation", set_aside.end - set_aside.start);
   VG_(memcpy)(saved_ir, (const void *)set_aside.start, set_aside.end - set_aside.start);
}

void translation_take_back(void)
{
   VG_(memcpy)((void *)set_aside.start, saved_ir, set_aside.end - set_aside.start);
   private_LibVEX_alloc_curr = (HChar *)set_aside.end;
   VG_(free)(saved_ir);
}
