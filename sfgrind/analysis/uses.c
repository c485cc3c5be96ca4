/* Each byte of each register, and of the frame, is marked with the sources that it depends on.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/uses.h"
#include "analysis/callee.h"
#include "analysis/lanes.h"
#include "process/code.h"

enum { BLOCKS_PER_WALK = 400, DEEPEST_CALLEE = 4, FARTHEST_CALLER = 4 };

typedef struct {
   UInt path;
   Sources unused;
   ULong marked; /* the state_words that may have a mark */
   Sources registers[STATE_BYTES];
   Sources frame[SF_COUNT(((Walk *)0)->chunk) * WIDEST_VALUE];
} Marks;

typedef struct {
   Sources any, byte[WIDEST_VALUE];
} Marked;

/* One instruction, as it is run. */
typedef struct {
   Walk *walk;
   const Instruction *instruction;
   Marks *marks;
   Marked *result; /* of each operation */
   bool path_ends;
} Step;

static PortMap known_uses; /* of RegisterUses, by address */

const Point *walk_point(Walk *walk, const Instruction *instruction)
{
   if (!walk->function)
      walk->function = function_around(walk->first->encoding.address);
   return function_point(walk->function, instruction->encoding.address);
}

bool walk_goes_back(Walk *walk, const Use *use)
{
   const Point *point = use->op && (use->op->kind == OP_STORE || use->op->kind == OP_SWAP)
                           ? walk_point(walk, use->instruction)
                           : NULL;
   if (!point)
      return false;
   Value from = *point_address(walk_point(walk, walk->first), OP_LOAD),
         to = point->value[use->op->operand[OPERAND_ADDRESS]];
   return from.symbol == to.symbol && to.offset >= from.offset
          && to.offset - from.offset < WIDEST_VALUE && use->operand != OPERAND_ADDRESS
          && (use->byte[0] | !(to.offset - from.offset)) >> (to.offset - from.offset) & 1;
}

static Sources union_of(const Sources *byte, Int size)
{
   Sources sources = 0;
   for (Int i = 0; i < size; i++)
      sources |= byte[i];
   return sources;
}

static void note(Step *step, Use use, Sources sources)
{
   Walk *walk = step->walk;
   if (!sources)
      return;
   walk->reached[use.kind] |= sources;
   use.sources = sources;
   use.path = step->marks->path;
   use.instruction = step->instruction;
   step->path_ends |= walk->visit && !walk->visit(walk, &use);
   if (use.kind <= USE_GATED)
      step->marks->unused &= ~sources;
}

static void note_operand(Step *step, UseKind kind, const Op *op, Int operand)
{
   const Marked *marked = &step->result[op->operand[operand]];
   if (operand < op->count)
      note(step, (Use){.kind = kind, .op = op, .operand = operand, .byte = marked->byte},
           marked->any);
}

/* The `or` that follows an open gate is the other half of a blend. */
static bool stops_at_gate(const Step *step, const Op *op)
{
   bool is_or =
      op->kind == OP_COMPUTE && (op->operation == Iop_OrV128 || op->operation == Iop_OrV256);
   for (const Addr *open = step->walk->open_gates; open && *open; open++)
      if (*open == step->instruction->encoding.address || is_or)
         return false;
   return step->walk->stops_at_gates;
}

static Value operand_value(Step *step, const Op *op, Int operand)
{
   const Point *point = walk_point(step->walk, step->instruction);
   return point ? point->value[op->operand[operand]] : (Value){.symbol = SYMBOL_REGISTERS};
}

/* Where the marks of the bytes that the op loads or stores lie in `frame`, or -1 for none. Returns
 * whether they are in the frame. */
static bool find_in_frame(Step *step, const Op *op, bool adds, Int *index)
{
   Walk *walk = step->walk;
   if (!walk->follows_frame || !(adds || walk->chunks) || op->count > OPERAND_CONDITION)
      return false;
   Value address = operand_value(step, op, OPERAND_ADDRESS);
   for (Int i = 0; address.symbol == SYMBOL_FRAME && i < op->size; i++) {
      Long chunk = (address.offset + i) & -WIDEST_VALUE;
      Int k = 0;
      while (k < walk->chunks && walk->chunk[k] != chunk)
         k++;
      if (adds && k == walk->chunks && k < (Int)SF_COUNT(walk->chunk))
         walk->chunk[walk->chunks++] = chunk;
      index[i] = k < walk->chunks ? k * WIDEST_VALUE + (Int)(address.offset + i - chunk) : -1;
   }
   return address.symbol == SYMBOL_FRAME;
}

static void run_load(Step *step, const Op *op, Marked *result)
{
   Int index[WIDEST_VALUE];
   note_operand(step, USE_ADDRESS, op, OPERAND_ADDRESS);
   if (!find_in_frame(step, op, false, index))
      return;
   for (Int i = 0; i < op->size; i++)
      result->byte[i] = index[i] < 0 ? 0 : step->marks->frame[index[i]];
   note(step, (Use){.kind = USE_RELOADED}, union_of(result->byte, op->size));
}

static void run_store(Step *step, const Op *op)
{
   const Marked *value = &step->result[op->operand[OPERAND_VALUE]];
   Int index[WIDEST_VALUE];
   note_operand(step, USE_ADDRESS, op, OPERAND_ADDRESS);
   note_operand(step, op->kind == OP_SWAP ? USE_EXPECTED : USE_BRANCH, op, OPERAND_CONDITION);
   if (!find_in_frame(step, op, value->any, index)) {
      bool is_gate =
         op->kind == OP_STORE && op->count > OPERAND_CONDITION && stops_at_gate(step, op);
      note_operand(step, is_gate ? USE_GATED : USE_STORED, op, OPERAND_VALUE);
      return;
   }
   note_operand(step, USE_SPILLED, op, OPERAND_VALUE);
   for (Int i = 0; i < op->size; i++)
      if (index[i] >= 0)
         step->marks->frame[index[i]] = value->byte[i];
      else
         note(step, (Use){.kind = USE_UNKNOWN}, value->byte[i]);
}

/* Sets `*constant` to the other operand's bytes, if they matter and are known. Returns false if
 * they are not, and the marked operand's lanes cannot be followed without them. */
static bool find_other_operand(Step *step, const Op *op, Int operand, UChar *bytes,
                               const UChar **constant)
{
   const Op *other = &step->instruction->op[op->operand[!operand]];
   bool picks_lanes =
      op->size > sizeof(UWord) && (lanes_are_masked(op) || (lanes_are_permuted(op) && !operand));
   if (op->count != 2
       || (other->kind != OP_CONSTANT && (!picks_lanes || !step->walk->stops_at_gates)))
      return true;
   Value value = other->kind == OP_CONSTANT ? (Value){0} : operand_value(step, op, !operand);
   if (other->kind == OP_CONSTANT)
      lanes_of_constant(other, bytes);
   if (other->kind == OP_CONSTANT || value_bytes(value, other->size, bytes)) {
      *constant = bytes;
      return true;
   }
   /* What no comparison made, and the function was not given, is plain data and no mask. */
   if (lanes_are_masked(op)
       && (!stops_at_gate(step, op) || (!value.is_mask && value.symbol >= SYMBOLS_GIVEN)))
      return true;
   note_operand(step, lanes_are_masked(op) ? USE_GATED : USE_UNKNOWN, op, operand);
   return false;
}

static void carry_marks(const UInt *map, const Marked *operand, Marked *result, Int size)
{
   Sources carried = 0;
   for (Int i = 0; i < size; i++) {
      bool is_as_before = i && map[i] == map[i - 1];
      carried = is_as_before ? carried : 0;
      for (UInt from = is_as_before ? 0 : map[i]; from; from &= from - 1)
         carried |= operand->byte[__builtin_ctz(from)];
      result->byte[i] |= carried;
   }
}

static void run_computation(Step *step, const Op *op, Marked *result)
{
   Effect effect = lanes_effect(op);
   for (Int k = 0; k < op->count; k++) {
      const Marked *operand = &step->result[op->operand[k]];
      UChar bytes[WIDEST_VALUE];
      const UChar *other = NULL;
      if (!operand->any)
         continue;
      if (op->kind == OP_SELECT && stops_at_gate(step, op)
          && step->instruction->encoding.kind == INSTRUCTION_CONDITIONAL_MOVE) {
         note_operand(step, k == OPERAND_CONDITION ? USE_BRANCH : USE_GATED, op, k);
      } else if (find_other_operand(step, op, k, bytes, &other)) {
         step->marks->path |= effect == EFFECT_ADDS  ? PATH_ADDED
                              : effect > EFFECT_ADDS ? PATH_COMPUTED
                                                     : 0;
         carry_marks(lanes_map(step->instruction, op, k, other), operand, result, op->size);
      }
   }
}

static void run_op(Step *step, const Op *op, Marked *result)
{
   Sources *place =
      step->marks->registers + (op->kind == OP_GET || op->kind == OP_PUT ? op->constant : 0);
   const Marked *first = &step->result[op->operand[0]];
   switch (op->kind) {
   case OP_GET:
      for (Int i = 0; i < op->size; i++)
         result->byte[i] = place[i];
      break;
   case OP_PUT:
      for (Int i = 0; i < op->size; i++)
         place[i] = first->byte[i];
      step->marks->marked |= first->any ? state_words((Int)op->constant, op->size) : 0;
      step->marks->path |=
         first->any && (Int)op->constant >= register_offset(FIRST_VECTOR) ? PATH_AS_REAL : 0;
      break;
   case OP_LOAD:
      run_load(step, op, result);
      break;
   case OP_STORE:
   case OP_SWAP:
      run_store(step, op);
      break;
   case OP_COMPUTE:
   case OP_SELECT:
      run_computation(step, op, result);
      break;
   case OP_BRANCH:
      note_operand(step, step->instruction->transfer == TRANSFER_JUMP ? USE_BRANCH : USE_ADDRESS,
                   op, 0);
      step->marks->path |= PATH_BRANCHED | (first->any ? PATH_TESTED : 0);
      break;
   default:
      for (Int k = 0; k < op->count; k++)
         note_operand(step, USE_STORED, op, k);
   }
}

static Sources *register_marks(Marks *marks, Int number)
{
   return &marks->registers[register_offset(number)];
}

static Sources held_in(Marks *marks, Int number)
{
   return marks->marked & state_words(register_offset(number), 1)
             ? union_of(register_marks(marks, number), register_size(number))
             : 0;
}

static const RegisterUses *uses_from(Addr instruction)
{
   static const RegisterUses all_are_read = {.read = CALLER_SAVED};
   static Int depth;
   RegisterUses *uses = port_map_find(&known_uses, instruction);
   if (uses || depth == DEEPEST_CALLEE)
      return uses ? uses : &all_are_read;
   /* That stands for a function while it is being walked, should it call itself. */
   uses = VG_(malloc)("uses", sizeof *uses);
   *uses = all_are_read;
   port_map_add(&known_uses, instruction, uses);
   Walk walk = {.follows_frame = true, .looks_into_callees = true};
   depth++;
   walk_from_registers(&walk, instruction, CALLER_SAVED);
   depth--;
   uses->read = walk_may_be_used(&walk);
   uses->tested = walk.reached[USE_BRANCH];
   VG_(memcpy)(uses->returned, walk.returned, sizeof uses->returned);
   return uses;
}

static Registers arguments_of(Step *step)
{
   const Callee *callee = step->instruction->callee;
   Int vectors = callee->traits & CALLEE_TAKES_VECTORS ? VECTOR_ARGUMENTS : 0;
   const Point *point = callee->traits & CALLEE_COUNTS_VECTORS && step->walk->looks_into_callees
                           ? walk_point(step->walk, step->instruction)
                           : NULL;
   Registers arguments = ((1U << (point ? point->vector_arguments : vectors)) - 1) << FIRST_VECTOR;
   for (Int i = 0; i < callee->integer_arguments; i++)
      arguments |= 1U << argument_register(i);
   return arguments;
}

/* A compiler that has seen the callee's code may keep a value in any register that it leaves alone.
 */
static void run_call(Step *step)
{
   const Instruction *call = step->instruction;
   bool is_local = call->callee->traits & CALLEE_IS_UNNAMED && call->calls_own_object;
   Registers arguments = arguments_of(step);
   for (Int number = 0; number < REGISTERS; number++) {
      Sources *marks = register_marks(step->marks, number);
      Sources held = CALLER_SAVED >> number & 1 ? held_in(step->marks, number) : 0;
      const RegisterUses *uses = held && is_local && step->walk->looks_into_callees
                                    ? uses_from(call->encoding.target)
                                    : NULL;
      if ((uses ? uses->read & arguments : is_local ? CALLER_SAVED : arguments) >> number & 1) {
         step->walk->passed_as_words |= number < FIRST_VECTOR ? held : 0;
         note(step, (Use){.kind = USE_PASSED}, held);
      }
      for (Int result = 0; uses && result < REGISTERS; result++)
         if (RESULT_REGISTERS >> result & 1 && uses->returned[result] >> number & 1
             && result != number)
            note(step, (Use){.kind = USE_PASSED}, held);
      if (held && !(uses && uses->returned[number] >> number & 1))
         VG_(memset)(marks, 0, register_size(number) * sizeof *marks);
   }
   VG_(memset)(step->marks->registers + FLAGS_OFFSET, 0, FLAGS_SIZE * sizeof(Sources));
   step->marks->path |= call->callee->traits & CALLEE_IS_PURE ? 0 : PATH_CALLED;
}

static void run_return(Step *step)
{
   for (Int number = 0; number < REGISTERS; number++) {
      Sources held = held_in(step->marks, number);
      step->walk->returned[number] |= held;
      if (RESULT_REGISTERS >> number & 1)
         note(step, (Use){.kind = USE_RETURNED}, held);
   }
}

/* Unmarks those of the words that have lost their marks, and gives the marks of the others. */
static Sources sweep(Marks *marks, ULong words)
{
   Sources left = 0;
   for (words &= marks->marked; words; words &= words - 1) {
      Range bytes = state_word_bytes(__builtin_ctzll(words));
      Sources held = union_of(marks->registers + bytes.start, (Int)(bytes.end - bytes.start));
      marks->marked &= held ? ~0ULL : ~(words & -words);
      left |= held;
   }
   return left;
}

/* With `is_first`, what the instruction fetches from memory is the value to follow. */
static bool run_instruction(Walk *walk, const Instruction *instruction, Marks *marks, bool is_first)
{
   Marked result[instruction->ops + 1];
   Step step = {walk, instruction, marks, result, false};
   bool is_locked = encoding_is_locked(&instruction->encoding);
   bool matters =
      is_first || instruction->touched & marks->marked || instruction->transfer
      || (walk->chunks
          && (instruction_find(instruction, OP_LOAD) || instruction_find(instruction, OP_STORE)));
   for (Int i = 0; matters && i < instruction->ops; i++) {
      const Op *op = &instruction->op[i];
      result[i] = (Marked){0};
      bool is_source = is_first && (op->kind == OP_LOAD || op->kind == OP_SWAP);
      for (Int k = 0; is_source && k < op->size; k++)
         walk->all |= result[i].byte[k] = 1U << k;
      if (!is_source || !(is_locked || op->kind == OP_LOAD))
         run_op(&step, op, &result[i]);
      result[i].any = union_of(result[i].byte, op->size);
   }
   for (Int i = 0; i < instruction->successors; i++)
      marks->path |=
         instruction->successor[i] <= instruction->encoding.address ? PATH_WENT_BACK : 0;
   if (instruction->callee)
      run_call(&step);
   if (instruction->transfer == TRANSFER_RETURN)
      run_return(&step);
   if (!matters || step.path_ends)
      return !step.path_ends;
   Sources left = sweep(marks, instruction->transfer ? ~0ULL : instruction->touched);
   bool goes_on = marks->marked || union_of(marks->frame, walk->chunks * WIDEST_VALUE);
   /* The function's graph has the cases of a switch. */
   if (left && instruction->is_computed
       && (!walk_point(walk, instruction) || !instruction->successors))
      note(&step, (Use){.kind = USE_PASSED}, left);
   if (instruction->transfer >= TRANSFER_TAIL_CALL || (!goes_on && instruction->successors))
      note(&step, (Use){.kind = USE_NO_MORE}, walk->all & marks->unused);
   return goes_on && !step.path_ends;
}

static bool step_marks(Problem *problem, const Instruction *instruction, void *marks)
{
   return run_instruction((Walk *)problem, instruction, marks, false);
}

static void join_marks(Problem *problem, void *into, const void *other, Addr block)
{
   (void)block;
   for (SizeT i = 0; i < problem->state_size / sizeof(UWord); i++)
      ((UWord *)into)[i] |= ((const UWord *)other)[i];
}

static void walk_on(Walk *walk, Addr address, const Marks *marks)
{
   walk->problem =
      (Problem){.state_size = walk->follows_frame ? sizeof *marks : offsetof(Marks, frame),
                .step = step_marks,
                .join = join_marks,
                .budget = BLOCKS_PER_WALK};
   if (!solve(&walk->problem, address, marks))
      walk->reached[USE_UNKNOWN] |= walk->all;
}

void walk_from_load(Walk *walk, Addr instruction)
{
   Marks marks = {.unused = ~0U};
   walk->first = instruction_at(instruction);
   if (!walk->first || walk->first->transfer
       || !(instruction_find(walk->first, OP_LOAD) || instruction_find(walk->first, OP_SWAP)))
      walk->reached[USE_UNKNOWN] = walk->all = ~0U;
   else if (run_instruction(walk, walk->first, &marks, true) && !walk->problem.is_answered)
      walk_on(walk, walk->first->successor[0], &marks);
}

void walk_from_registers(Walk *walk, Addr instruction, Registers registers)
{
   Marks marks = {.unused = ~0U, .marked = (1ULL << STATE_WORDS) - 1};
   for (Int number = 0; number < REGISTERS; number++)
      for (Int i = 0; i < register_size(number); i++)
         register_marks(&marks, number)[i] = registers & 1U << number;
   walk->all = registers;
   walk->first = instruction_at(instruction);
   walk_on(walk, instruction, &marks);
}

RegisterUses uses_by_callers(const Sources *returned)
{
   Addr ips[FARTHEST_CALLER + 1];
   UInt frames = VG_(get_StackTrace)(VG_(get_running_tid)(), ips, SF_COUNT(ips), NULL, NULL, 0);
   RegisterUses total = {0};
   VG_(memcpy)(total.returned, returned, sizeof total.returned);
   for (UInt level = 1, left = ~0U; left; level++) {
      const RegisterUses *uses = level < frames ? uses_from(ips[level] + 1) : NULL;
      Sources next[REGISTERS] = {0};
      left = 0;
      /* What a library calls back gives it a word at most. */
      Registers results =
         uses && code_class(ips[level]) > CODE_TEMPLATE ? 1U << RAX : RESULT_REGISTERS;
      for (Registers rest = results; rest; rest &= rest - 1) {
         Int number = __builtin_ctz(rest);
         Sources held = total.returned[number];
         total.read |= !uses || uses->read >> number & 1 ? held : 0;
         total.tested |= uses && uses->tested >> number & 1 ? held : 0;
         for (Int to = 0; uses && to < REGISTERS; to++)
            left |= next[to] |=
               RESULT_REGISTERS >> to & 1 && uses->returned[to] >> number & 1 ? held : 0;
      }
      VG_(memcpy)(total.returned, next, sizeof next);
   }
   return total;
}

void uses_forget(void)
{
   port_map_clear(&known_uses, VG_(free));
}
