/* The calling convention, and the entry points of libgomp and libomp that compilers hand values
 * through. A task's block of arguments counts as a far part of the frame, of its creator and then
 * of itself.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/callee.h"
#include "analysis/machine.h"

enum {
   BLOCK_BYTES = 1 << 16,
   KMP_SHAREDS = BLOCK_BYTES / 2, /* where this model puts them */
   KMP_ROUTINE = 8,               /* in a kmp_task_t, after the pointer to them */
   KMP_PRIVATES = 40,
   LARGEST_OBJECT = 256, /* that a callee is taken to fill in */
   DEEPEST_LOCKS = 4
};

static Value argument(const Machine *machine, Int index)
{
   return machine_register(machine, argument_register(index));
}

static bool is_constant(Value value, Long number)
{
   return !value.symbol && value.offset == number;
}

/* `block` is the part of the frame that becomes the callee's own block, and `number` what the
 * running thread's number is to it. */
typedef struct {
   Long block, block_size;
   Origin number;
} Handover;

/* How a value looks to a callee, at that place. Calls that differ in no origin look alike. */
static Value handed(Value value, Long place, Handover handover)
{
   if (value.symbol == SYMBOL_FRAME
       && (ULong)(value.offset - handover.block) < (ULong)handover.block_size)
      return value_in_frame(PLACE_OWN_BLOCK + value.offset - handover.block);
   if (value.symbol == SYMBOL_TLS && handover.number == ORIGIN_THREAD)
      return value;
   return value_new(0, place, 0, value.origin == ORIGIN_THREAD ? handover.number : value.origin);
}

static void hand_block_over(Machine *callee, const Machine *machine, Handover handover)
{
   for (const Slot *slot = machine->slot; slot < machine->slot + machine->slots; slot++) {
      Long place = PLACE_OWN_BLOCK + slot->place - handover.block;
      Value value = handed(slot->value, place, handover);
      if ((ULong)(slot->place - handover.block) < (ULong)handover.block_size
          && (value.origin || value.symbol < SYMBOLS_GIVEN))
         machine_store(callee, place, slot->size, value);
   }
}

static Addr enter_function(const Machine *machine, Addr target, Machine *callee)
{
   Handover handover = {.number = ORIGIN_THREAD};
   for (Int i = 0; i < INTEGER_ARGUMENTS && !handover.block; i++) {
      Value value = argument(machine, i);
      if (value.symbol == SYMBOL_FRAME && value.offset >= PLACE_OWN_BLOCK)
         handover = (Handover){value.offset & -PLACE_OWN_BLOCK, BLOCK_BYTES, ORIGIN_THREAD};
   }
   for (Int i = 0; i < INTEGER_ARGUMENTS; i++)
      machine_set_register(callee, argument_register(i), handed(argument(machine, i), i, handover));
   hand_block_over(callee, machine, handover);
   callee->locks_held = machine->locks_held != 0;
   callee->is_guarded = machine->is_guarded;
   callee->has_logged = machine->has_logged;
   callee->in_task = machine->in_task;
   return target;
}

/* What an implicit task hands over is fixed before it is known which thread will run the task. */
static Addr enter_task(const Machine *machine, Value function, Int block_argument,
                       Handover handover, Machine *task)
{
   Long first = block_argument ? KMP_PRIVATES : 0;
   if (handover.number == ORIGIN_CREATOR && handover.block_size > first)
      machine_store(task, PLACE_OWN_BLOCK + first,
                    (Int)SF_MIN(handover.block_size - first, LARGEST_OBJECT),
                    value_new(0, 0, 0, ORIGIN_HANDED));
   machine_set_register(task, argument_register(block_argument), value_in_frame(PLACE_OWN_BLOCK));
   hand_block_over(task, machine, handover);
   task->in_task = true;
   return function.symbol ? 0 : function.offset;
}

/* GOMP_task(function, data, copier, size, alignment, is_deferred, ...) */
static Addr enter_gomp_task(const Machine *machine, bool is_loop, Origin number, Machine *task)
{
   Value data = argument(machine, 1), size = argument(machine, 3);
   bool is_copied = data.symbol == SYMBOL_FRAME && is_constant(argument(machine, 2), 0)
                    && !size.symbol && size.offset < BLOCK_BYTES;
   bool runs_here = !is_loop && is_constant(argument(machine, 5), 0);
   Addr function = enter_task(
      machine, argument(machine, 0), 0,
      (Handover){data.offset, is_copied ? size.offset : 0, runs_here ? ORIGIN_THREAD : number},
      task);
   task->is_guarded = runs_here && machine->is_guarded;
   if (is_loop)
      machine_store(task, PLACE_OWN_BLOCK, 2 * sizeof(Long), value_new(0, 1, 0, ORIGIN_SHARED));
   return function;
}

Addr machine_enter(const Machine *machine, const Instruction *call, Machine *callee)
{
   Origin number = machine->in_task ? ORIGIN_UNKNOWN : ORIGIN_CREATOR;
   machine_start(callee, ORIGIN_UNKNOWN);
   callee->in_region = true;
   switch (call->callee->role) {
   case ROLE_GOMP_TASK:
   case ROLE_GOMP_TASKLOOP:
      return enter_gomp_task(machine, call->callee->role == ROLE_GOMP_TASKLOOP, number, callee);
   case ROLE_KMP_TASK: /* __kmpc_omp_task(location, thread, task, ...) */
      return value_is_same(argument(machine, 2), value_in_frame(PLACE_NEW_BLOCK))
                ? enter_task(machine,
                             machine_load(machine, PLACE_NEW_BLOCK + KMP_ROUTINE, sizeof(Addr)), 1,
                             (Handover){PLACE_NEW_BLOCK, BLOCK_BYTES, number}, callee)
                : 0;
   default:
      return call->callee->traits & CALLEE_IS_OPENMPS
                ? 0
                : enter_function(machine, call->encoding.target, callee);
   }
}

/* __kmpc_omp_task_alloc(location, thread, flags, size, size_of_shareds, routine) */
static Value allocate_kmp_task(Machine *machine, Value unknown)
{
   machine_store(machine, PLACE_NEW_BLOCK, BLOCK_BYTES, unknown);
   machine_store(machine, PLACE_NEW_BLOCK, sizeof(Addr),
                 value_in_frame(PLACE_NEW_BLOCK + KMP_SHAREDS));
   machine_store(machine, PLACE_NEW_BLOCK + KMP_ROUTINE, sizeof(Addr), argument(machine, 5));
   return value_in_frame(PLACE_NEW_BLOCK);
}

static void fill_in_arguments(Machine *machine, const Instruction *call, Int size, Value value)
{
   for (Int i = 0; i < call->callee->integer_arguments; i++) {
      Value pointer = argument(machine, i);
      if (pointer.symbol == SYMBOL_FRAME && (ULong)-pointer.offset < PLACE_OWN_BLOCK)
         machine_store(machine, pointer.offset, size,
                       value_new(value.symbol, i, value.set_in, value.origin));
   }
}

static Value result_of_call(Machine *machine, const Instruction *call, Value result)
{
   CalleeRole role = call->callee->role;
   switch (role) {
   case ROLE_KMP_ALLOCATES_TASK:
      return allocate_kmp_task(machine, result);
   case ROLE_THREAD_NUMBER:
      result.origin = ORIGIN_THREAD;
      break;
   case ROLE_TEAM_SIZE ... ROLE_SHARES_NARROW_WORK:
      /* A guard stays: the compiler may have made a copy of the loop for each side of it. */
      machine->met_single |= role == ROLE_SINGLE;
      result.origin = ORIGIN_SHARED;
      fill_in_arguments(machine, call, role == ROLE_SHARES_WORK ? sizeof(Long) : sizeof(Int),
                        result);
      break;
   case ROLE_LOCKS:
      machine->locks_held = SF_MIN(machine->locks_held + 1, DEEPEST_LOCKS);
      break;
   case ROLE_UNLOCKS:
      machine->locks_held = SF_MAX(machine->locks_held - 1, 0);
      break;
   case ROLE_NONE:
      fill_in_arguments(machine, call,
                        call->callee->traits & CALLEE_IS_OPENMPS ? sizeof(Int) : LARGEST_OBJECT,
                        result);
      break;
   default:
      break;
   }
   return result;
}

void machine_return(Machine *machine, const Instruction *call, UInt order)
{
   Addr where = call->encoding.address;
   Value result = result_of_call(machine, call, value_new(where, -1, order, ORIGIN_UNKNOWN));
   for (Int number = 0; number < FIRST_VECTOR; number++)
      if (CALLER_SAVED >> number & 1)
         machine_set_register(machine, number, value_new(~where, number, order, ORIGIN_UNKNOWN));
   machine_store(machine, PLACE_REGISTERS + register_offset(FIRST_VECTOR),
                 (REGISTERS - FIRST_VECTOR) * WIDEST_VALUE,
                 value_new(where, -2, order, ORIGIN_UNKNOWN));
   machine_set_register(machine, RAX, result);
   Value stack = machine_register(machine, RSP);
   stack.offset += sizeof(Addr);
   machine_set_register(machine, RSP, stack);
   machine->cases = 0;
}
