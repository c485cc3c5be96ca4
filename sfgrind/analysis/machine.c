/* What each operation does to what is known of values.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/machine.h"
#include "analysis/lanes.h"
#include "process/memory.h"

_Static_assert(sizeof(Value) == 3 * sizeof(Long), "values have no padding");

/* By offset: whether all that has been seen stored to a thread-local variable is its number. */
static PortMap tls_numbers, tls_others;

/* Never a small symbol. */
static UWord hash(UWord a, UWord b)
{
   return hash_pair(hash_pair(0, a), b) | 1UL << 63;
}

Value value_new(Addr where, Long which, UInt order, Origin origin)
{
   return (Value){.symbol = hash(where, which), .set_in = order, .origin = origin};
}

static bool is_shared(Origin origin)
{
   return origin == ORIGIN_SHARED || origin == ORIGIN_SUSPECT || origin == ORIGIN_HANDED;
}

static bool tells_threads_apart(Origin origin)
{
   return origin == ORIGIN_THREAD || origin == ORIGIN_CREATOR;
}

/* For an operation that may give two threads' numbers one result. */
static Origin mixed(Origin a, Origin b)
{
   return is_shared(a) && is_shared(b) ? SF_MAX(a, b) : ORIGIN_UNKNOWN;
}

Origin origins_joined(Origin a, Origin b)
{
   return a == b ? a : mixed(a, b);
}

static Value computed(Value a, Value b, Origin origin)
{
   return (Value){.symbol = hash(hash(a.symbol, a.offset), hash(b.symbol, b.offset)),
                  .set_in = SF_MAX(a.set_in, b.set_in),
                  .origin = origin,
                  .is_mask = a.is_mask && b.is_mask};
}

static Value constant(Long number)
{
   return (Value){.offset = number, .origin = ORIGIN_SHARED, .is_mask = true};
}

static Value constant_of(const UChar *bytes, Int size)
{
   static DedupPoolAlloc *vectors;
   Long number = (Char)bytes[size - 1] >> 7;
   VG_(memcpy)(&number, bytes, SF_MIN(size, (Int)sizeof number));
   Value value = constant(number);
   if (size <= (Int)sizeof number)
      return value;
   if (!vectors)
      vectors = VG_(newDedupPA)(VKI_PAGE_SIZE, 1, VG_(malloc), "vectors", VG_(free));
   value.symbol = (UWord)VG_(allocEltDedupPA)(vectors, size, bytes);
   value.is_constant_vector = true;
   return value;
}

bool value_bytes(Value value, Int size, UChar *bytes)
{
   if (!value.is_constant_vector && (value.symbol || size > (Int)sizeof value.offset))
      return false;
   VG_(memcpy)(bytes, value.symbol ? (const void *)value.symbol : &value.offset, size);
   return true;
}

/* A thread's number is taken to fit in 16 bits. */
static Value part_of(const Slot *slot, Long place, Int size)
{
   Value value = slot->value;
   Int start = (Int)(place - slot->place);
   UChar bytes[WIDEST_VALUE];
   if (size == slot->size)
      return value;
   if (value_bytes(value, slot->size, bytes))
      return constant_of(bytes + start, size);
   Origin origin = !start && size > 1 ? value.origin : mixed(value.origin, value.origin);
   if (value.symbol < SYMBOLS_GIVEN && slot->size > (Int)sizeof(UWord))
      return (Value){.symbol = value.symbol + start, .origin = origin};
   return computed(value, constant(start * WIDEST_VALUE + size), origin);
}

/* The index of the first slot that ends after the place. */
static Int find_slot(const Machine *machine, Long place)
{
   Int low = 0;
   for (Int high = machine->slots; low < high;) {
      Int middle = (low + high) / 2;
      if (machine->slot[middle].place + machine->slot[middle].size <= place)
         low = middle + 1;
      else
         high = middle;
   }
   return low;
}

Value machine_load(const Machine *machine, Long place, Int size)
{
   Value whole = constant(0);
   UChar bytes[WIDEST_VALUE];
   bool is_constant = size <= WIDEST_VALUE;
   const Slot *slot = &machine->slot[find_slot(machine, place)];
   for (Long at = place, end; at < place + size; at = end, slot++) {
      if (slot == &machine->slot[machine->slots] || slot->place > at)
         return computed(value_in_frame(place), constant(size), ORIGIN_UNKNOWN);
      end = SF_MIN(place + size, slot->place + slot->size);
      Value part = part_of(slot, at, (Int)(end - at));
      if (end - at == size)
         return part;
      is_constant = is_constant && value_bytes(part, (Int)(end - at), bytes + (at - place));
      whole = computed(whole, part, mixed(whole.origin, part.origin));
   }
   return is_constant ? constant_of(bytes, size) : whole;
}

static Slot slot_within(const Slot *slot, Long start, Long end)
{
   return (Slot){(Int)start, (Int)(end - start), part_of(slot, start, (Int)(end - start))};
}

/* When there is no room, the lowest part of the frame is forgotten. */
static void replace_slots(Machine *machine, Int first, Int last, const Slot *slots, Int count)
{
   Int old_count = machine->slots, excess = old_count - (last - first) + count - MACHINE_SLOTS;
   if (excess > 0 && first >= excess) {
      replace_slots(machine, 0, excess, slots, 0);
      replace_slots(machine, first - excess, last - excess, slots, count);
      return;
   }
   count = excess > 0 ? 0 : count;
   machine->slots += count - (last - first);
   if (first + count != last)
      VG_(memmove)(&machine->slot[first + count], &machine->slot[last],
                   (old_count - last) * sizeof(Slot));
   for (Int i = 0; i < count; i++)
      machine->slot[first + i] = slots[i];
   for (Int i = machine->slots; i < old_count; i++)
      machine->slot[i] = (Slot){0};
}

void machine_store(Machine *machine, Long place, Int size, Value value)
{
   Int first = find_slot(machine, place), last = first, count = 0;
   while (last < machine->slots && machine->slot[last].place < place + size)
      last++;
   Slot slots[3];
   const Slot *low = &machine->slot[first], *high = &machine->slot[last - (last > first)];
   if (last > first && low->place < place)
      slots[count++] = slot_within(low, low->place, place);
   slots[count++] = (Slot){(Int)place, size, value};
   if (last > first && high->place + high->size > place + size)
      slots[count++] = slot_within(high, place + size, high->place + high->size);
   replace_slots(machine, first, last, slots, count);
}

void machine_start(Machine *machine, Origin arguments)
{
   VG_(memset)(machine, 0, sizeof *machine);
   machine_store(machine, PLACE_REGISTERS, STATE_BYTES, (Value){.symbol = SYMBOL_REGISTERS});
   machine_store(machine, sizeof(Addr), STACK_ARGUMENT_BYTES,
                 (Value){.symbol = SYMBOL_STACK, .origin = arguments});
   for (Int i = 0; i < INTEGER_ARGUMENTS; i++) {
      Value given = machine_register(machine, argument_register(i));
      given.origin = arguments;
      machine_set_register(machine, argument_register(i), given);
   }
}

/* Paths may have parted by the thread, and then so may a constant that one of them sets. If only a
 * single parted them, that holds for a flag, but not for a loop's counter. */
static Origin origin_at_join(Value a, Value b, const Machine *machine, bool starts_loop)
{
   bool differ = a.origin != b.origin || ((!a.symbol || !b.symbol) && !value_is_same(a, b));
   bool is_flag = machine->met_single && !a.symbol && !b.symbol && !starts_loop;
   Origin origin = origins_joined(a.origin, b.origin);
   return differ && (machine->is_guarded || is_flag) ? mixed(origin, ORIGIN_SUSPECT) : origin;
}

void machine_join(Machine *into, const Machine *other, Addr block, UInt order, bool starts_loop)
{
   into->is_guarded |= other->is_guarded;
   into->has_logged |= other->has_logged;
   into->met_single |= other->met_single;
   into->locks_held = SF_MAX(into->locks_held, other->locks_held);
   into->cases = into->cases == other->cases ? other->cases : 0;
   Slot joined[2 * MACHINE_SLOTS];
   Int count = 0;
   for (const Slot *a = into->slot, *b = other->slot;
        a < into->slot + into->slots && b < other->slot + other->slots;) {
      Long start = SF_MAX(a->place, b->place), end = SF_MIN(a->place + a->size, b->place + b->size);
      if (start < end) {
         Slot *slot = &joined[count++];
         *slot = slot_within(a, start, end);
         Value mine = slot->value, theirs = part_of(b, start, slot->size);
         if (!value_is_same(mine, theirs))
            slot->value = value_new(block, start, order, ORIGIN_UNKNOWN);
         slot->value.origin = origin_at_join(mine, theirs, into, starts_loop);
         slot->value.is_mask = mine.is_mask && theirs.is_mask;
      }
      if (a->place + a->size == end)
         a++;
      else
         b++;
   }
   Int excess = SF_MAX(count - MACHINE_SLOTS, 0);
   replace_slots(into, 0, into->slots, joined + excess, count - excess);
}

/* Sums and multiples keep the numbers of different threads apart. */
static Origin origin_of_result(const Op *op, const Value *values)
{
   Origin a = values[op->operand[0]].origin, b = values[op->operand[op->count > 1]].origin;
   switch (op->operation) {
   case Iop_Add32 ... Iop_Add64:
      if (tells_threads_apart(a) != tells_threads_apart(b) || a == b)
         return tells_threads_apart(b) ? b : tells_threads_apart(a) ? a : mixed(a, b);
      break;
   case Iop_Sub32 ... Iop_Sub64:
   case Iop_Mul32 ... Iop_Mul64:
      if (is_shared(a) && tells_threads_apart(b))
         return b;
      __attribute__((fallthrough));
   case Iop_Shl32 ... Iop_Shl64:
      return tells_threads_apart(a) && is_shared(b) ? a : mixed(a, b);
   default:
      if (lanes_effect(op) == EFFECT_RESIZES && op->size > 1)
         return a;
   }
   Origin origin = ORIGIN_SHARED;
   for (Int i = 0; i < op->count; i++)
      origin = mixed(origin, values[op->operand[i]].origin);
   return origin;
}

static bool fold(const Instruction *instruction, const Op *op, const Value *values, Value *result)
{
   UChar bytes[MOST_OPERANDS + 1][WIDEST_VALUE];
   const UChar *operands[MOST_OPERANDS] = {bytes[0]};
   for (Int i = 0; i < op->count; i++) {
      operands[i] = bytes[i];
      if (!value_bytes(values[op->operand[i]], instruction->op[op->operand[i]].size, bytes[i]))
         return false;
   }
   if (!lanes_fold(instruction, op, operands, bytes[MOST_OPERANDS]))
      return false;
   *result = constant_of(bytes[MOST_OPERANDS], op->size);
   return true;
}

static Value compute(const Instruction *instruction, const Op *op, const Value *values)
{
   Value a = values[op->operand[0]], b = values[op->operand[op->count > 1]];
   Value result = constant(op->operation);
   Origin origin = origin_of_result(op, values);
   if (op->operation >= Iop_Add8 && op->operation <= Iop_Sub64) {
      Long sign = op->operation < Iop_Sub8 ? 1 : -1;
      /* Constant terms are kept apart, so that the symbol is the same for all members of a struct.
       */
      Value rest_of_a = {.symbol = a.symbol, .set_in = a.set_in};
      Value rest_of_b = {.symbol = b.symbol, .offset = sign, .set_in = b.set_in};
      result = !b.symbol               ? rest_of_a
               : !a.symbol && sign > 0 ? rest_of_b
                                       : computed(rest_of_a, rest_of_b, origin);
      return (Value){.symbol = result.symbol,
                     .offset = (Long)(a.offset + (ULong)sign * b.offset),
                     .set_in = result.set_in,
                     .origin = origin};
   }
   if (op->operation == Iop_And64 && a.symbol == SYMBOL_FRAME && !b.symbol && b.offset < 0)
      return value_in_frame(a.offset & b.offset); /* as when the stack is aligned */
   if (fold(instruction, op, values, &result))
      return result;
   for (Int i = 0; i < op->count; i++)
      result = computed(result, values[op->operand[i]], origin);
   result.is_mask |= lanes_effect(op) == EFFECT_COMPARES;
   return result;
}

static bool is_in_frame(Value address)
{
   return address.symbol == SYMBOL_FRAME && address.offset > -PLACE_OWN_BLOCK
          && address.offset < PLACE_REGISTERS - WIDEST_VALUE;
}

static Value load(const Machine *machine, Value address, Int size)
{
   if (is_in_frame(address))
      return machine_load(machine, address.offset, size);
   /* The first word of a thread's control block points to itself. */
   if (address.symbol == SYMBOL_TLS && !address.offset)
      return address;
   if (!address.symbol && memory_is_read_only(address.offset)
       && VG_(am_is_valid_for_client)(address.offset, size, VKI_PROT_READ))
      return constant_of((const UChar *)address.offset, size);
   /* Under a lock, each thread may find another value, as when it claims a slot. */
   Origin origin = machine->locks_held
                      ? ORIGIN_UNKNOWN
                      : mixed(address.origin, machine->has_logged ? ORIGIN_SUSPECT : ORIGIN_SHARED);
   if (address.symbol == SYMBOL_TLS && port_map_find(&tls_numbers, address.offset)
       && !port_map_find(&tls_others, address.offset))
      origin = ORIGIN_THREAD;
   return computed(address, (Value){.offset = size}, origin);
}

static void store(Machine *machine, Value address, Int size, Value value)
{
   if (is_in_frame(address))
      machine_store(machine, address.offset, size, value);
   else if (address.symbol != SYMBOL_TLS)
      machine->has_logged |= !is_shared(value.origin);
   else if (machine->in_region)
      port_set_add(value.origin == ORIGIN_THREAD ? &tls_numbers : &tls_others, address.offset);
}

static void branch(Machine *machine, const Instruction *instruction, Value condition)
{
   Value bound = machine_load(machine, PLACE_REGISTERS + COMPARED_OFFSET, sizeof(UWord));
   bool tests_range = instruction->encoding.kind == INSTRUCTION_BRANCH_ON_RANGE && !bound.symbol
                      && (ULong)bound.offset < INT16_MAX;
   machine->is_guarded |= condition.origin != ORIGIN_SHARED;
   machine->cases = tests_range ? (Int)bound.offset + 1 : 0;
}

static Value evaluate(Machine *machine, const Instruction *instruction, const Op *op,
                      const Value *values, Value unknown)
{
   Value a = values[op->operand[0]], b = values[op->operand[1]];
   UChar bytes[WIDEST_VALUE];
   switch (op->kind) {
   case OP_CONSTANT:
      lanes_of_constant(op, bytes);
      return constant_of(bytes, op->size);
   case OP_GET:
      return machine_load(machine, PLACE_REGISTERS + (Long)op->constant, op->size);
   case OP_PUT:
      machine_store(machine, PLACE_REGISTERS + (Long)op->constant, op->size, a);
      return a;
   case OP_LOAD: /* What a locked instruction fetches is a claim. */
      return encoding_is_locked(&instruction->encoding) ? unknown : load(machine, a, op->size);
   case OP_STORE:
      store(machine, a, op->size, op->count > OPERAND_CONDITION ? unknown : b);
      return b;
   case OP_COMPUTE:
      return op->count ? compute(instruction, op, values) : unknown;
   case OP_SELECT: {
      Value condition = values[op->operand[OPERAND_CONDITION]];
      return computed(computed(a, b, 0), condition,
                      is_shared(condition.origin) ? origins_joined(a.origin, b.origin)
                                                  : ORIGIN_UNKNOWN);
   }
   case OP_BRANCH:
      if (instruction->transfer == TRANSFER_JUMP && !instruction->is_computed)
         branch(machine, instruction, a);
      return a;
   default:
      return unknown;
   }
}

void machine_run(Machine *machine, const Instruction *instruction, UInt order, Value *values)
{
   for (Int i = 0; i < instruction->ops; i++) {
      values[i] = value_new(instruction->encoding.address, i, order, ORIGIN_UNKNOWN);
      values[i] = evaluate(machine, instruction, &instruction->op[i], values, values[i]);
   }
}
