/* The calling convention, and the entry points of libgomp and libomp that compilers hand values
 * through.
 *
 * A task's block of arguments counts as a far part of the frame, of its creator and then of itself.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/origin_calls.h"
#include "analysis/callee.h"

enum {
   ARGUMENT_REGISTERS = 6,
   BLOCK_BYTES = 1 << 16,
   OWN_BLOCK = 1 << 24,
   NEW_BLOCK = 2 << 24,
   KMP_SHAREDS = BLOCK_BYTES / 2, /* where this model puts them */
   KMP_ROUTINE = 8,               /* in a kmp_task_t, after the pointer to them */
   KMP_PRIVATES = 40,
   LARGEST_OBJECT = 256, /* that a callee is taken to fill in */
   DEEPEST_LOCKS = 4
};

static const Value unknown = {ORIGIN_UNKNOWN, 0}, shared = {ORIGIN_SHARED, 0};

static const HChar *const share_work[] = {
   "GOMP_loop_*_start*",    "GOMP_loop_start*",    "GOMP_loop_*_next*",
   "GOMP_sections*_start*", "GOMP_sections_next*", "__kmpc_dispatch_next_*",
   "GOMP_single_start*",    "__kmpc_single*",      NULL};
static const HChar *const give_team_size[] = {"omp_get_num_threads*", "omp_get_max_threads*", NULL};
static const HChar *const take_lock[] = {"GOMP_critical*_start*", "GOMP_atomic_start*",
                                         "GOMP_reduction_start*", "GOMP_ordered_start*",
                                         "__kmpc_critical*",      "__kmpc_ordered*",
                                         "omp_set_*lock*",        "omp_test_*lock*",
                                         "*pthread_*lock*",       NULL};
static const HChar *const give_lock_back[] = {
   "GOMP_critical*_end*", "GOMP_atomic_end*",     "GOMP_reduction_end*",
   "GOMP_ordered_end*",   "__kmpc_end_critical*", "__kmpc_end_ordered*",
   "omp_unset_*lock*",    "*pthread_*unlock*",    NULL};
static const HChar *const gomp_tasks[] = {"GOMP_task", "GOMP_task@*", "GOMP_taskloop*", NULL};
static const HChar *const kmp_tasks[] = {"__kmpc_omp_task", "__kmpc_omp_task@*",
                                         "__kmpc_omp_task_with_deps*", "__kmpc_taskloop*", NULL};

static Value *argument(Machine *machine, Int index)
{
   Value *const registers[] = {&MACHINE_REGISTER(machine, RDI), &MACHINE_REGISTER(machine, RSI),
                               &MACHINE_REGISTER(machine, RDX), &MACHINE_REGISTER(machine, RCX),
                               &MACHINE_REGISTER(machine, R8),  &MACHINE_REGISTER(machine, R9)};
   return registers[index];
}

static Activation activation_of(Addr function, bool in_task)
{
   Activation activation;
   VG_(memset)(&activation, 0, sizeof activation);
   activation.function = function;
   activation.in_task = in_task;
   MACHINE_REGISTER(&activation.machine, RSP) = value_of(ORIGIN_FRAME, 0);
   return activation;
}

Activation activation_of_region(Addr function)
{
   enum { STACK_ARGUMENT_BYTES = 512 };
   Activation region = activation_of(function, false);
   for (Int i = 0; i < ARGUMENT_REGISTERS; i++)
      *argument(&region.machine, i) = shared;
   machine_store(&region.machine, sizeof(Addr), STACK_ARGUMENT_BYTES, shared);
   return region;
}

/* How a value looks to a callee. `block` is the part of the frame that becomes its own block, and
 * `number` what the running thread's number is to it. */
typedef struct {
   Long block, block_size;
   Origin number;
} Handover;

static Value handed(Value value, const Handover *handover)
{
   switch (value.origin) {
   case ORIGIN_CONSTANT:
      return shared;
   case ORIGIN_THREAD:
      return value_of(handover->number, 0);
   case ORIGIN_FRAME:
      return (ULong)(value.offset - handover->block) < (ULong)handover->block_size
                ? value_of(ORIGIN_FRAME, OWN_BLOCK + value.offset - handover->block)
                : unknown;
   case ORIGIN_TLS:
      return handover->number == ORIGIN_THREAD ? value : unknown;
   default:
      return value;
   }
}

static void hand_block_over(Activation *callee, const Machine *machine, const Handover *handover)
{
   for (const FrameSlot *slot = machine->slot; slot < machine->slot + machine->slots; slot++)
      if ((ULong)(slot->offset - handover->block) < (ULong)handover->block_size)
         machine_store(&callee->machine, OWN_BLOCK + slot->offset - handover->block, slot->size,
                       handed(slot->value, handover));
}

static Activation plain_callee(Machine *machine, Addr target, bool in_task)
{
   Activation callee = activation_of(target, in_task);
   Handover handover = {.number = ORIGIN_THREAD};
   for (Int i = 0; i < ARGUMENT_REGISTERS && !handover.block; i++) {
      Value value = *argument(machine, i);
      if (value.origin == ORIGIN_FRAME && value.offset >= OWN_BLOCK)
         handover = (Handover){value.offset & -OWN_BLOCK, BLOCK_BYTES, ORIGIN_THREAD};
   }
   for (Int i = 0; i < ARGUMENT_REGISTERS; i++)
      *argument(&callee.machine, i) = handed(*argument(machine, i), &handover);
   hand_block_over(&callee, machine, &handover);
   callee.machine.locks_held = machine->locks_held != 0;
   callee.machine.is_guarded = machine->is_guarded;
   callee.machine.has_logged = machine->has_logged;
   return callee;
}

static bool is_constant(Value value, Long constant)
{
   return value.origin == ORIGIN_CONSTANT && value.offset == constant;
}

/* What an implicit task hands over is fixed before it is known which thread will run the task. */
static void fill_gaps(Machine *task, Long start, Long end)
{
   enum { MOST_BYTES = 64 };
   for (Long at = start; at < SF_MIN(end, start + MOST_BYTES); at += sizeof(Int))
      if (!machine_knows(task, OWN_BLOCK + at, sizeof(Int)))
         machine_store(task, OWN_BLOCK + at, sizeof(Int), value_of(ORIGIN_HANDED, 0));
}

static Activation task_of(const Machine *machine, Value function, Int block_argument,
                          Handover handover)
{
   Activation task = activation_of(function.origin == ORIGIN_CONSTANT ? function.offset : 0, true);
   *argument(&task.machine, block_argument) = value_of(ORIGIN_FRAME, OWN_BLOCK);
   hand_block_over(&task, machine, &handover);
   if (handover.number == ORIGIN_CREATOR)
      fill_gaps(&task.machine, block_argument ? KMP_PRIVATES : 0, handover.block_size);
   return task;
}

/* GOMP_task(function, data, copier, size, alignment, is_deferred, ...) */
static Activation gomp_task(Machine *machine, bool is_loop, Origin number)
{
   Value data = *argument(machine, 1), size = *argument(machine, 3);
   bool is_copied = data.origin == ORIGIN_FRAME && is_constant(*argument(machine, 2), 0)
                    && size.origin == ORIGIN_CONSTANT && size.offset < BLOCK_BYTES;
   bool runs_here = !is_loop && is_constant(*argument(machine, 5), 0);
   Activation task = task_of(
      machine, *argument(machine, 0), 0,
      (Handover){data.offset, is_copied ? size.offset : 0, runs_here ? ORIGIN_THREAD : number});
   task.machine.is_guarded = runs_here && machine->is_guarded;
   if (is_loop)
      machine_store(&task.machine, OWN_BLOCK, 2 * sizeof(Long), shared);
   return task;
}

/* __kmpc_omp_task(location, thread, task, ...) */
static Activation kmp_task(Machine *machine, Origin number)
{
   Value task = *argument(machine, 2);
   bool is_known = task.origin == ORIGIN_FRAME && task.offset == NEW_BLOCK;
   return task_of(machine,
                  is_known ? machine_load(machine, NEW_BLOCK + KMP_ROUTINE, sizeof(Addr)) : unknown,
                  1, (Handover){NEW_BLOCK, BLOCK_BYTES, number});
}

/* __kmpc_omp_task_alloc(location, thread, flags, size, size_of_shareds, routine) */
static Value allocate_kmp_task(Machine *machine)
{
   machine_store(machine, NEW_BLOCK, BLOCK_BYTES, unknown);
   machine_store(machine, NEW_BLOCK, sizeof(Addr), value_of(ORIGIN_FRAME, NEW_BLOCK + KMP_SHAREDS));
   machine_store(machine, NEW_BLOCK + KMP_ROUTINE, sizeof(Addr), *argument(machine, 5));
   return value_of(ORIGIN_FRAME, NEW_BLOCK);
}

static void fill_in_arguments(Machine *machine, Int size, Value value)
{
   for (Int i = 0; i < ARGUMENT_REGISTERS; i++)
      if (argument(machine, i)->origin == ORIGIN_FRAME && argument(machine, i)->offset < OWN_BLOCK)
         machine_store(machine, argument(machine, i)->offset, size, value);
}

static Value result_of_call(Machine *machine, const HChar *name)
{
   if (callee_gives_thread_number(name))
      return value_of(ORIGIN_THREAD, 0);
   if (matches_any(give_team_size, name))
      return shared;
   if (VG_(string_match)("__kmpc_omp_task_alloc*", name))
      return allocate_kmp_task(machine);
   if (matches_any(share_work, name)) {
      /* A guard stays: the compiler may have made a copy of the loop for each side of it. */
      machine->met_single |= VG_(string_match)("*_single*", name);
      fill_in_arguments(
         machine, VG_(string_match)("__kmpc_*_4*", name) ? sizeof(Int) : sizeof(Long), shared);
      return shared;
   }
   if (matches_any(give_lock_back, name))
      machine->locks_held = SF_MAX(machine->locks_held - 1, 0);
   else if (matches_any(take_lock, name))
      machine->locks_held = SF_MIN(machine->locks_held + 1, DEEPEST_LOCKS);
   else if (!callee_starts_task(name))
      fill_in_arguments(machine, callee_is_openmps(name) ? sizeof(Int) : LARGEST_OBJECT, unknown);
   return unknown;
}

bool callee_starts_task(const HChar *name)
{
   return matches_any(gomp_tasks, name) || matches_any(kmp_tasks, name);
}

Activation machine_call(Machine *machine, Addr target, const HChar *name, bool in_task)
{
   Origin number = in_task ? ORIGIN_UNKNOWN : ORIGIN_CREATOR;
   Activation callee = matches_any(gomp_tasks, name)
      ? gomp_task(machine, VG_(strstr)(name, "loop"), number)
                  : matches_any(kmp_tasks, name)
                    ? kmp_task(machine, number)
                    : plain_callee(machine, callee_is_openmps(name) ? 0 : target, in_task);
   Value result = result_of_call(machine, name);
   for (Int i = 0; i < ARGUMENT_REGISTERS; i++)
      *argument(machine, i) = unknown;
   MACHINE_REGISTER(machine, R10) = MACHINE_REGISTER(machine, R11) = unknown;
   VG_(memset)(machine->vector, 0, sizeof machine->vector);
   MACHINE_REGISTER(machine, RAX) = result;
   machine->cases = machine->compared_with = 0;
   Value *stack = &MACHINE_REGISTER(machine, RSP);
   if (stack->origin == ORIGIN_FRAME) {
      machine_store(machine, stack->offset, sizeof(Addr), unknown);
      stack->offset += sizeof(Addr);
   }
   return callee;
}
