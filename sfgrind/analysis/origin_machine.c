/* What each statement does to the origins of values.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/origin_machine.h"

_Static_assert(sizeof(Value) == sizeof(Long), "machines are compared as bytes");

static const Value unknown = {ORIGIN_UNKNOWN, 0}, shared = {ORIGIN_SHARED, 0},
                   by_thread = {ORIGIN_THREAD, 0}, suspect = {ORIGIN_SUSPECT, 0};

/* By offset: the origin of all that has been seen stored to a thread-local variable. */
static PortMap tls_contents;

/* For an operation that may give two threads' numbers one result. */
static Value mixed(Value a, Value b)
{
   if (!value_is_shared(a) || !value_is_shared(b))
      return unknown;
   if (a.origin == ORIGIN_HANDED || b.origin == ORIGIN_HANDED)
      return value_of(ORIGIN_HANDED, 0);
   return a.origin == ORIGIN_SUSPECT || b.origin == ORIGIN_SUSPECT ? suspect : shared;
}

static Value merged(Value a, Value b)
{
   return a.origin == b.origin && a.offset == b.offset ? a : mixed(a, b);
}

Origin machine_merge_origins(Origin a, Origin b)
{
   return merged(value_of(a, 0), value_of(b, 0)).origin;
}

/* Ways may have parted by the thread. If only a single parted them, what they set is a flag, and
 * what they compute is more likely a counter inside it. */
static bool merge_into(Value *into, Value other, const Machine *machine)
{
   Value old = *into;
   *into = merged(old, other);
   bool differ = old.origin != other.origin || old.offset != other.offset;
   bool is_flag = old.origin == ORIGIN_CONSTANT && other.origin == ORIGIN_CONSTANT;
   if (differ && (machine->is_guarded || (machine->met_single && is_flag)))
      *into = mixed(*into, suspect);
   return into->origin != old.origin;
}

Value machine_load(const Machine *machine, Long offset, Int size)
{
   Value found = unknown;
   Long covered = 0;
   Value parts = shared;
   for (const FrameSlot *slot = machine->slot; slot < machine->slot + machine->slots; slot++) {
      Long common = SF_MIN(offset + size, slot->offset + slot->size) - SF_MAX(offset, slot->offset);
      if (common <= 0)
         continue;
      covered += common;
      parts = mixed(parts, slot->value);
      if (slot->offset == offset && slot->size >= size)
         found = slot->value;
   }
   return found.origin || covered < size ? found : parts;
}

static bool overlaps(const FrameSlot *slot, Long offset, Int size)
{
   return slot->offset < offset + size && offset < slot->offset + slot->size;
}

bool machine_knows(const Machine *machine, Long offset, Int size)
{
   for (Int i = 0; i < machine->slots; i++)
      if (overlaps(&machine->slot[i], offset, size))
         return true;
   return false;
}

static void drop_slot(Machine *machine, Int index)
{
   machine->slot[index] = machine->slot[--machine->slots];
   machine->slot[machine->slots] = (FrameSlot){0};
}

void machine_store(Machine *machine, Long offset, Int size, Value value)
{
   for (Int i = machine->slots; i-- > 0;)
      if (overlaps(&machine->slot[i], offset, size))
         drop_slot(machine, i);
   if (value.origin && machine->slots < MACHINE_SLOTS && offset == (Int)offset)
      machine->slot[machine->slots++] = (FrameSlot){(Int)offset, size, value};
}

bool machine_merge(Machine *into, const Machine *other)
{
   bool changed = other->locks_held > into->locks_held || other->is_guarded > into->is_guarded
                  || other->has_logged > into->has_logged;
   into->is_guarded |= other->is_guarded;
   into->has_logged |= other->has_logged;
   into->met_single |= other->met_single;
   into->locks_held = SF_MAX(into->locks_held, other->locks_held);
   into->cases = into->cases == other->cases ? other->cases : 0;
   for (Int i = 0; i < MACHINE_REGISTERS; i++) {
      changed |= merge_into(&into->general[i], other->general[i], into);
      changed |= merge_into(&into->vector[i], other->vector[i], into);
   }
   for (Int i = into->slots; i-- > 0;) {
      FrameSlot *slot = &into->slot[i];
      changed |= merge_into(&slot->value, machine_load(other, slot->offset, slot->size), into);
      if (!slot->value.origin)
         drop_slot(into, i);
   }
   return changed;
}

static bool tells_threads_apart(Value value)
{
   return value.origin == ORIGIN_THREAD || value.origin == ORIGIN_CREATOR;
}

static Value product(Value a, Value b)
{
   if (tells_threads_apart(a) && value_is_shared(b))
      return a;
   return tells_threads_apart(b) && value_is_shared(a) ? b : mixed(a, b);
}

static bool has_offset(Value value)
{
   return value.origin == ORIGIN_CONSTANT || value.origin == ORIGIN_FRAME
          || value.origin == ORIGIN_TLS;
}

static Value sum(Value a, Value b)
{
   if (a.origin == ORIGIN_CONSTANT && b.origin == ORIGIN_CONSTANT && (ULong)a.offset <= INT16_MAX)
      return shared;
   if (has_offset(a) && b.origin == ORIGIN_CONSTANT)
      return value_of(a.origin, (Long)a.offset + b.offset);
   if (has_offset(b) && a.origin == ORIGIN_CONSTANT)
      return value_of(b.origin, (Long)a.offset + b.offset);
   return tells_threads_apart(a) && a.origin == b.origin ? a : product(a, b);
}

static Value binary(IROp operation, Value a, Value b)
{
   switch (operation) {
   case Iop_Add32:
   case Iop_Add64:
      return sum(a, b);
   case Iop_Sub32:
   case Iop_Sub64:
      return b.origin == ORIGIN_CONSTANT ? sum(a, value_of(ORIGIN_CONSTANT, -(Long)b.offset))
                                         : product(a, b);
   case Iop_Mul32:
   case Iop_Mul64:
      return product(a, b);
   case Iop_Shl32:
   case Iop_Shl64:
      return value_is_shared(b) ? product(a, b) : unknown;
   case Iop_And64: /* as when the stack is aligned */
      return a.origin == ORIGIN_FRAME && b.origin == ORIGIN_CONSTANT && b.offset < 0
                ? value_of(ORIGIN_FRAME, (Long)a.offset & b.offset)
                : mixed(a, b);
   default:
      return mixed(a, b);
   }
}

/* A thread's number is taken to fit in 16 bits. */
static Value unary(IROp operation, Value value)
{
   bool is_small = tells_threads_apart(value)
                   || (value.origin == ORIGIN_CONSTANT && (ULong)value.offset <= INT16_MAX);
   bool keeps_it = ir_only_resizes(operation) && operation != Iop_64to8 && operation != Iop_32to8
                   && operation != Iop_16to8;
   return is_small && keeps_it ? value : mixed(value, value);
}

static Value *register_at(Machine *machine, Int offset)
{
   if (offset >= GUEST_OFFSET(RAX) && offset < GUEST_OFFSET(R15) + (Int)sizeof(UWord))
      return &machine->general[(offset - GUEST_OFFSET(RAX)) / sizeof(UWord)];
   return offset >= GUEST_OFFSET(YMM0) && offset < GUEST_OFFSET(YMM16)
             ? &machine->vector[(offset - GUEST_OFFSET(YMM0)) / sizeof(U256)]
             : NULL;
}

Value machine_operand(const IRExpr *operand, const Value *temporaries)
{
   if (operand->tag == Iex_RdTmp)
      return temporaries[operand->Iex.RdTmp.tmp];
   const IRConst *constant = operand->Iex.Const.con;
   return constant->tag == Ico_U64   ? value_of(ORIGIN_CONSTANT, (Long)constant->Ico.U64)
          : constant->tag == Ico_U32 ? value_of(ORIGIN_CONSTANT, (Int)constant->Ico.U32)
          : constant->tag == Ico_U8  ? value_of(ORIGIN_CONSTANT, constant->Ico.U8)
                                     : shared;
}

static Value loaded_from(const Machine *machine, Value address, Int size)
{
   if (address.origin == ORIGIN_FRAME)
      return machine_load(machine, address.offset, size);
   /* The first word of a thread's control block points to itself. */
   if (address.origin == ORIGIN_TLS)
      return !address.offset                                                     ? address
             : port_map_find(&tls_contents, -(Long)address.offset) == &by_thread ? by_thread
                                                                                 : unknown;
   /* Under a lock, each thread may find another value, as when it claims a slot. */
   return machine->locks_held ? unknown : mixed(address, machine->has_logged ? suspect : shared);
}

static void store_to(Machine *machine, Value address, Int size, Value value)
{
   if (address.origin == ORIGIN_FRAME)
      machine_store(machine, address.offset, size, value);
   else if (address.origin != ORIGIN_TLS)
      machine->has_logged |= !value_is_shared(value);
   if (address.origin != ORIGIN_TLS)
      return;
   UWord key = -(Long)address.offset;
   bool stays = port_map_remove(&tls_contents, key) != &unknown && value.origin == ORIGIN_THREAD;
   port_map_add(&tls_contents, key, (void *)(stays ? &by_thread : &unknown));
}

static Value evaluate(Machine *machine, const IRExpr *value, const Value *temporaries)
{
   Value result = shared;
   switch (value->tag) {
   case Iex_RdTmp:
   case Iex_Const:
      return machine_operand(value, temporaries);
   case Iex_Get: {
      const Value *held = register_at(machine, value->Iex.Get.offset);
      return held                                              ? *held
             : value->Iex.Get.offset == GUEST_OFFSET(FS_CONST) ? value_of(ORIGIN_TLS, 0)
                                                               : unknown;
   }
   case Iex_Load:
      return loaded_from(machine, machine_operand(value->Iex.Load.addr, temporaries),
                         sizeofIRType(value->Iex.Load.ty));
   case Iex_Unop:
      return unary(value->Iex.Unop.op, machine_operand(value->Iex.Unop.arg, temporaries));
   case Iex_Binop:
      return binary(value->Iex.Binop.op, machine_operand(value->Iex.Binop.arg1, temporaries),
                    machine_operand(value->Iex.Binop.arg2, temporaries));
   case Iex_ITE:
      return value_is_shared(machine_operand(value->Iex.ITE.cond, temporaries))
                ? merged(machine_operand(value->Iex.ITE.iftrue, temporaries),
                         machine_operand(value->Iex.ITE.iffalse, temporaries))
                : unknown;
   case Iex_CCall:
      for (IRExpr **argument = value->Iex.CCall.args; *argument; argument++)
         result = mixed(result, machine_operand(*argument, temporaries));
      return result;
   default:
      return unknown;
   }
}

static void put(Machine *machine, Int offset, IRType type, Value value)
{
   Value *held = register_at(machine, offset);
   if (offset == GUEST_OFFSET(CC_DEP2))
      machine->compared_with = value.origin == ORIGIN_CONSTANT && (ULong)value.offset < INT16_MAX
                                  ? (Int)value.offset
                                  : -1;
   if (!held)
      return;
   /* Vectors are taken as whole if their low half is written: the rest is then cleared. */
   bool is_whole = held >= machine->vector ? (offset - GUEST_OFFSET(YMM0)) % sizeof(U256) == 0
                                                && sizeofIRType(type) >= (Int)sizeof(U128)
                                           : type == Ity_I64;
   *held = is_whole ? value : mixed(*held, value);
}

bool machine_run(Machine *machine, const IRSB *block, const IRStmt *statement, Value *temporaries,
                 Value *address)
{
   switch (statement->tag) {
   case Ist_WrTmp: {
      const IRExpr *value = statement->Ist.WrTmp.data;
      temporaries[statement->Ist.WrTmp.tmp] = evaluate(machine, value, temporaries);

      if (value->tag == Iex_Load)
         *address = machine_operand(value->Iex.Load.addr, temporaries);
      return value->tag == Iex_Load;
   }
   case Ist_Store:
      *address = machine_operand(statement->Ist.Store.addr, temporaries);
      store_to(machine, *address,
               sizeofIRType(typeOfIRExpr(block->tyenv, statement->Ist.Store.data)),
               machine_operand(statement->Ist.Store.data, temporaries));
      return true;
   case Ist_Put:
      put(machine, statement->Ist.Put.offset, typeOfIRExpr(block->tyenv, statement->Ist.Put.data),
          machine_operand(statement->Ist.Put.data, temporaries));
      return false;
   case Ist_Exit: {
      machine->cases = machine->compared_with + 1;
      Value guard = machine_operand(statement->Ist.Exit.guard, temporaries);
      machine->is_guarded |= statement->Ist.Exit.jk == Ijk_Boring
                             && (!value_is_shared(guard) || value_is_in_doubt(guard));
      return false;
   }
   case Ist_CAS:
      /* What a locked instruction fetched is a claim, whichever temporary has it. */

      for (Int i = 0; i < block->tyenv->types_used; i++)
         temporaries[i] =
            temporaries[i].origin == ORIGIN_SHARED || value_is_in_doubt(temporaries[i])
               ? unknown
               : temporaries[i];
      return false;
   default:
      return false;
   }
}
