/* Waiting loops and updates.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "instrument/shapes.h"

/* Whether the loaded value, marked in `flow->derived`, becomes the address of the next round. */
static bool walks_a_list(const Dataflow *flow, Int load, Int branch)
{
   const IRSB *block = flow->block;
   const IRExpr *value = block->stmts[load]->Ist.WrTmp.data;
   IRTemp base = dataflow_pointer(flow, value->Iex.Load.addr).base;
   const IRExpr *origin = base == IRTemp_INVALID ? NULL : flow->definition[base];
   for (Int i = load + 1; origin && value->Iex.Load.ty == Ity_I64 && i < branch; i++) {
      const IRStmt *next = block->stmts[i];
      if ((next->tag == Ist_Put && origin->tag == Iex_Get
           && next->Ist.Put.offset == origin->Iex.Get.offset)
          || (next->tag == Ist_Store && origin->tag == Iex_Load
              && dataflow_same_address(flow, next->Ist.Store.addr, origin->Iex.Load.addr)))
         return true;
   }
   return false;
}

static Addr address_after(const IRSB *block, Int statement)
{
   for (Int i = statement + 1; i < block->stmts_used; i++)
      if (block->stmts[i]->tag == Ist_IMark)
         return block->stmts[i]->Ist.IMark.addr;
   return block->next->tag == Iex_Const ? block->next->Iex.Const.con->Ico.U64 : 0;
}

/* Whether the statement, in a loop, could make the next round differ from this one. */
static bool makes_progress(const Dataflow *flow, const IRStmt *statement)
{
   const IRExpr *value = NULL;
   if (statement->tag == Ist_Store && dataflow_is_spill(flow, statement->Ist.Store.addr))
      return statement->Ist.Store.data->tag != Iex_Const
             && !dataflow_is_derived(flow, statement->Ist.Store.data)
             && dataflow_pointer(flow, statement->Ist.Store.data).offset;
   if (statement->tag == Ist_WrTmp)
      value = statement->Ist.WrTmp.data;
   else
      return statement->tag != Ist_Put && statement->tag != Ist_IMark && statement->tag != Ist_NoOp
             && statement->tag != Ist_MBE;
   if (value->tag != Iex_Binop)
      return false;
   IROp operation = value->Iex.Binop.op;
   bool addresses = operation == Iop_Add64 && value->Iex.Binop.arg2->tag == Iex_Const;
   return !addresses && operation >= Iop_Add8 && operation <= Iop_Mul64;
}

static bool steps_a_register(const Dataflow *flow, const IRStmt *statement)
{
   if (statement->tag != Ist_Put || !guest_is_general_register(statement->Ist.Put.offset)
       || typeOfIRExpr(flow->block->tyenv, statement->Ist.Put.data) != Ity_I64)
      return false;
   Pointer value = dataflow_pointer(flow, statement->Ist.Put.data);
   return value.base != IRTemp_INVALID && value.offset
          && !dataflow_is_spill(flow, statement->Ist.Put.data);
}

/* A loop may be entered just after its first instruction, which loads the variable's address. */
static bool is_one_load_before(Addr target, Addr instruction)
{
   enum { LONGEST_LOAD = 8, REX_WIDE = 0x48, REX_MASK = 0xF8, MOVE_TO_REGISTER = 0x8B };
   const UChar *code = (const UChar *)target;
   return code && target < instruction && instruction - target <= LONGEST_LOAD
          && VG_(am_is_valid_for_client)(target, 2, VKI_PROT_READ)
                 && (code[0] & REX_MASK) == REX_WIDE && code[1] == MOVE_TO_REGISTER;
}

/* Whether the branch goes back to the load or before it, with nothing else done on the way. */
static bool only_spins(const Dataflow *flow, Int load, Int branch)
{
   const IRSB *block = flow->block;
   Addr targets[] = {block->stmts[branch]->Ist.Exit.dst->Ico.U64, address_after(block, branch)};
   for (Int i = branch - 1; i >= 0; i--) {
      const IRStmt *earlier = block->stmts[i];
      bool is_test = earlier->tag == Ist_WrTmp && flow->derived[earlier->Ist.WrTmp.tmp];
      if ((makes_progress(flow, earlier) && !is_test) || steps_a_register(flow, earlier))
         return false;
      if (earlier->tag == Ist_IMark && i < load
          && (earlier->Ist.IMark.addr == targets[0] || earlier->Ist.IMark.addr == targets[1]
              || is_one_load_before(targets[0], earlier->Ist.IMark.addr)
              || is_one_load_before(targets[1], earlier->Ist.IMark.addr)))
         return true;
   }
   return false;
}

bool shape_is_waiting_loop(const Dataflow *flow, Int statement)
{
   const IRStmt *load = flow->block->stmts[statement];
   Int branch = dataflow_follow(flow, statement, load->Ist.WrTmp.tmp).branch;
   return branch && !walks_a_list(flow, statement, branch)
          && (only_spins(flow, statement, branch)
              || instruction_waits_after(dataflow_instruction_of(flow, branch).address));
}

static IROp operation_of(const IRExpr *value)
{
   return value->tag == Iex_Unop    ? value->Iex.Unop.op
          : value->tag == Iex_Binop ? value->Iex.Binop.op
          : value->tag == Iex_Triop ? value->Iex.Triop.details->op
                                    : Iop_INVALID;
}

/* Between widths and kinds of register. */
static bool only_moves(const IRExpr *value)
{
   switch (operation_of(value)) {
   case Iop_64UtoV128:
   case Iop_32UtoV128:
   case Iop_V128to64:
   case Iop_V128to32:
   case Iop_V128HIto64:
   case Iop_ReinterpF64asI64:
   case Iop_ReinterpI64asF64:
   case Iop_ReinterpF32asI32:
   case Iop_ReinterpI32asF32:
   case Iop_InterleaveLO64x2:
   case Iop_InterleaveHI64x2:
   case Iop_SetV128lo64:
   case Iop_SetV128lo32:
      return true;
   default:
      return value->tag == Iex_RdTmp || value->tag == Iex_Get
             || ir_only_resizes(operation_of(value));
   }
}

static bool adds(const IRExpr *value)
{
   switch (operation_of(value)) {
   case Iop_Add8 ... Iop_Sub64:
   case Iop_Add64F0x2:
   case Iop_Sub64F0x2:
   case Iop_Add32F0x4:
   case Iop_Sub32F0x4:
   case Iop_Add64Fx2:
   case Iop_Add32Fx4:
   case Iop_Add64x2:
   case Iop_Add32x4:
      return true;
   default:
      return false;
   }
}

static bool is_computation(const IRExpr *value)
{
   return value->tag == Iex_Binop || value->tag == Iex_Triop || value->tag == Iex_Qop
          || (value->tag == Iex_Unop && !only_moves(value));
}

/* VEX passes values through these where the types differ. */
static Registers value_register(Int offset)
{
   return guest_is_general_register(offset) || guest_is_vector_register(offset)
             ? register_at_offset(offset)
             : 0;
}

Update shape_of_update(const Dataflow *flow, Int load)
{
   enum { LONGEST_UPDATE = 200 };
   const IRSB *block = flow->block;
   const IRExpr *address = block->stmts[load]->Ist.WrTmp.data->Iex.Load.addr;
   Int last = SF_MIN(block->stmts_used, load + LONGEST_UPDATE), store = load + 1;
   while (store < last
          && (block->stmts[store]->tag != Ist_Store
              || !dataflow_same_address(flow, block->stmts[store]->Ist.Store.addr, address)))
      store++;
   if (store == last)
      return (Update){0};
   VG_(memset)(flow->derived, 0, block->tyenv->types_used);
   flow->derived[block->stmts[load]->Ist.WrTmp.tmp] = true;
   bool computes = false, escapes = false, is_sum = true;
   Registers registers = 0, kept = 0;
   for (Int i = load + 1; i < block->stmts_used; i++) {
      const IRStmt *next = block->stmts[i];
      if (next->tag == Ist_WrTmp) {
         const IRExpr *value = next->Ist.WrTmp.data;
         bool is_load = value->tag == Iex_Load;
         if (!(value->tag == Iex_Get
                  ? registers & value_register(value->Iex.Get.offset)
                  : dataflow_is_derived(flow, is_load ? value->Iex.Load.addr : value)))
            continue;
         flow->derived[next->Ist.WrTmp.tmp] = !is_load;
         computes |= i < store && is_computation(value);
         escapes |= is_load;
         is_sum &= only_moves(value) || adds(value);
      } else if (next->tag == Ist_Put) {
         Int offset = next->Ist.Put.offset;
         bool derived = dataflow_is_derived(flow, next->Ist.Put.data);
         if (derived || guest_is_general_register(offset)
             || typeOfIRExpr(block->tyenv, next->Ist.Put.data) == Ity_V128)
            registers =
               (registers & ~value_register(offset)) | (derived ? value_register(offset) : 0);
         if (derived && !dataflow_register_dies(flow, i, offset)) {
            kept |= register_at_offset(offset);
            escapes |= !register_at_offset(offset)
                       || dataflow_instruction_of(flow, i).address
                             > dataflow_instruction_of(flow, store).address;
         }
      } else if (next->tag == Ist_Store) {
         escapes |= dataflow_is_derived(flow, next->Ist.Store.addr)
                    || (i != store && dataflow_is_derived(flow, next->Ist.Store.data));
      } else if (next->tag == Ist_CAS) {
         const IRCAS *swap = next->Ist.CAS.details;
         escapes |= swap->dataHi || dataflow_is_derived(flow, swap->addr)
                    || dataflow_is_derived(flow, swap->expdLo)
                    || dataflow_is_derived(flow, swap->dataLo);
      } else if (next->tag == Ist_Exit) {
         escapes |= dataflow_is_derived(flow, next->Ist.Exit.guard);
      } else if (next->tag == Ist_Dirty || next->tag == Ist_StoreG || next->tag == Ist_LoadG
                 || next->tag == Ist_PutI) {
         escapes = true;
      }
   }
   if (!computes || !dataflow_is_derived(flow, block->stmts[store]->Ist.Store.data))
      return (Update){0};
   return (Update){store, !escapes && !dataflow_is_derived(flow, block->next), is_sum, kept};
}

Update shape_of_update_by(const Dataflow *flow, Int store)
{
   const IRSB *block = flow->block;
   for (Int i = store; i-- > 0;) {
      const IRStmt *earlier = block->stmts[i];
      if (earlier->tag == Ist_WrTmp && earlier->Ist.WrTmp.data->tag == Iex_Load
          && dataflow_same_address(flow, earlier->Ist.WrTmp.data->Iex.Load.addr,
                                   block->stmts[store]->Ist.Store.addr)) {
         Update update = shape_of_update(flow, i);
         return update.store == store ? update : (Update){0};
      }
   }
   return (Update){0};
}

static bool keeps_low_bits_apart(const IRExpr *value)
{
   IROp operation = operation_of(value);
   return value->tag == Iex_RdTmp || (operation >= Iop_Add8 && operation <= Iop_Shl64)
          || operation == Iop_32Uto64 || operation == Iop_64to32;
}

bool shape_is_widened_load(const Dataflow *flow, Int load)
{
   const IRSB *block = flow->block;
   if (block->stmts[load]->Ist.WrTmp.data->Iex.Load.ty != Ity_I32)
      return false;
   VG_(memset)(flow->derived, 0, block->tyenv->types_used);
   flow->derived[block->stmts[load]->Ist.WrTmp.tmp] = true;
   bool is_narrowed = false, is_kept = false;
   for (Int i = load + 1; i < block->stmts_used; i++) {
      const IRStmt *next = block->stmts[i];
      const IRExpr *value = next->tag == Ist_WrTmp   ? next->Ist.WrTmp.data
                            : next->tag == Ist_Store ? next->Ist.Store.data
                                                     : NULL;
      if (next->tag == Ist_Put)
         is_kept |= guest_is_general_register(next->Ist.Put.offset)
                    && dataflow_is_derived(flow, next->Ist.Put.data)
                    && !dataflow_register_dies(flow, i, next->Ist.Put.offset);
      if (next->tag == Ist_Store
          && dataflow_same_address(flow, next->Ist.Store.addr,
                                   block->stmts[load]->Ist.WrTmp.data->Iex.Load.addr)
          && is_narrowed && typeOfIRExpr(block->tyenv, value) == Ity_I16)
         return true;
      if (!value
          || !dataflow_is_derived(flow, value->tag == Iex_Load ? value->Iex.Load.addr : value))
         continue;
      if (value->tag == Iex_Unop
          && (value->Iex.Unop.op == Iop_32to16 || value->Iex.Unop.op == Iop_64to16))
         is_narrowed = true;
      else if (next->tag == Ist_WrTmp && keeps_low_bits_apart(value))
         flow->derived[next->Ist.WrTmp.tmp] = true;
      else
         return false;
   }
   return is_narrowed && !is_kept;
}
