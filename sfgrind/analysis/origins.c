/* Following a region into the functions that it runs.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/origins.h"
#include "analysis/function.h"
#include "analysis/questions.h"
#include "process/code.h"

enum {
   RECENT_REGIONS = 4,
   INSTRUCTIONS_PER_REGION = 20000,
   INSTRUCTIONS_PER_RUN = 500000,
   WAYS_INTO_A_FUNCTION = 6
};

typedef struct {
   Addr function; /* the last that led to it */
   Origin origin;
   bool is_guarded;
} Finding;

/* A function, and what is known on entry to it. */
typedef struct {
   Addr function;
   Machine machine;
} Activation;

static Addr recent_regions[RECENT_REGIONS];
static PortMap regions_walked;
static PortMap findings;    /* by instruction */
static PortMap unfinished;  /* functions that have ways into them which were not walked */
static XArray *activations; /* of the region at hand, in the order in which they were found */
static Word instructions_walked;

static void add_activation(const Activation *callee)
{
   if (!callee->function || code_class(callee->function) > CODE_TEMPLATE)
      return;
   Int ways = 0;
   for (Word i = 0; i < VG_(sizeXA)(activations); i++) {
      const Activation *known = VG_(indexXA)(activations, i);
      if (known->function == callee->function && !VG_(memcmp)(known, callee, sizeof *known))
         return;
      ways += known->function == callee->function;
   }
   if (ways < WAYS_INTO_A_FUNCTION)
      VG_(addToXA)(activations, callee);
   else
      port_set_add(&unfinished, callee->function);
}

static void note_instruction(Point *point, const Value *values, const Machine *machine,
                             void *context)
{
   const Instruction *instruction = point->instruction;
   const Op *access = instruction_find(instruction, OP_LOAD);
   access = access ? access : instruction_find(instruction, OP_STORE);
   if (access) {
      Origin origin = values[access->operand[OPERAND_ADDRESS]].origin;
      Finding *finding =
         port_map_get(&findings, instruction->encoding.address, MEMORY_TOOL, sizeof *finding);
      *finding = (Finding){((const Activation *)context)->function,
                           finding->function ? origins_joined(finding->origin, origin) : origin,
                           finding->is_guarded || machine->is_guarded};
   }
   if (instruction->callee) {
      Activation callee;
      callee.function = machine_enter(machine, instruction, &callee.machine);
      add_activation(&callee);
   }
}

static void walk_region(Addr entry)
{
   Word limit = SF_MIN(instructions_walked + INSTRUCTIONS_PER_REGION, INSTRUCTIONS_PER_RUN);
   activations = VG_(newXA)(VG_(malloc), "origins", VG_(free), sizeof(Activation));
   /* A copy, since the array moves as it grows. */
   Activation activation = {.function = entry};
   machine_start(&activation.machine, ORIGIN_SHARED);
   activation.machine.in_region = true;
   add_activation(&activation);
   for (Word i = 0; i < VG_(sizeXA)(activations); i++) {
      activation = *(Activation *)VG_(indexXA)(activations, i);
      functions_make_room();
      const Function *function =
         instructions_walked < limit ? function_from(activation.function) : NULL;
      if (!function || !function_run(function, &activation.machine, note_instruction, &activation))
         port_set_add(&unfinished, activation.function);
      instructions_walked += function ? VG_(sizeXA)(function->points) : 0;
   }
   VG_(deleteXA)(activations);
}

void origins_note_region(Addr function)
{
   for (Int i = 0; i < RECENT_REGIONS; i++)
      if (recent_regions[i] == function)
         return;
   VG_(memmove)(recent_regions, recent_regions + 1, sizeof recent_regions - sizeof(Addr));
   recent_regions[RECENT_REGIONS - 1] = function;
}

static const Finding *finding_for(Addr instruction)
{
   for (Int i = 0; i < RECENT_REGIONS; i++)
      if (recent_regions[i] && port_set_add(&regions_walked, recent_regions[i]))
         walk_region(recent_regions[i]);
   const Finding *finding = port_map_find(&findings, instruction);
   return finding && !port_map_find(&unfinished, finding->function) ? finding : NULL;
}

/* What its own function shows holds however that was entered. */
Origin origin_of_address(Addr instruction)
{
   Operands own = operands_of(instruction);
   if (own.address_is_fixed || own.address_grows_with_thread)
      return own.address_is_fixed ? ORIGIN_SHARED : ORIGIN_THREAD;
   const Finding *finding = finding_for(instruction);
   return finding ? finding->origin : ORIGIN_UNKNOWN;
}

bool origin_is_unguarded(Addr instruction)
{
   const Finding *finding = finding_for(instruction);
   return finding && !finding->is_guarded;
}
