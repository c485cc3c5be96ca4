/* Walking functions until what is known at each block no longer changes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/origins.h"
#include "analysis/lift.h"
#include "analysis/origin_calls.h"
#include "process/code.h"

enum {
   RECENT_REGIONS = 4,
   BLOCKS_PER_REGION = 6000,
   BLOCKS_PER_RUN = 200000,
   WAYS_INTO_A_FUNCTION = 6
};

typedef struct {
   Addr function; /* the last that led to it */
   Origin origin;
   bool is_guarded;
} Finding;

typedef struct Block {
   struct Block *next_due;
   Addr address;
   bool is_due, was_run;
   Machine machine;
} Block;

/* Of one function. */
typedef struct {
   const Activation *activation;
   PortMap blocks;
   Block *due; /* by address, which mostly follows the flow */
} Walk;

static Addr recent_regions[RECENT_REGIONS];
static PortMap regions_walked;
static PortMap findings;    /* by instruction */
static PortMap unfinished;  /* functions that have ways into them which were not walked */
static XArray *activations; /* of the region at hand, in the order in which they were found */
static Word blocks_left, blocks_walked;

static void give_up(Addr function)
{
   if (!port_map_find(&unfinished, function))
      port_map_add(&unfinished, function, &unfinished);
}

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
      give_up(callee->function);
}

static void note_address(const Walk *walk, Addr instruction, Value address, bool is_guarded)
{
   Origin origin = address.origin == ORIGIN_CONSTANT  ? ORIGIN_SHARED
                   : address.origin < ORIGIN_CONSTANT ? address.origin
                                                      : ORIGIN_UNKNOWN;
   Finding *finding = port_map_find(&findings, instruction);
   if (!finding) {
      finding = port_alloc(MEMORY_TOOL, sizeof *finding);
      finding->origin = origin;
      port_map_add(&findings, instruction, finding);
   }
   *finding = (Finding){walk->activation->function, machine_merge_origins(finding->origin, origin),
                        finding->is_guarded || is_guarded};
}

static void flow_to(Walk *walk, Addr address, const Machine *machine)
{
   Block *block = port_map_find(&walk->blocks, address);
   if (!block) {
      block = port_alloc(MEMORY_TOOL, sizeof *block);
      block->address = address;
      block->machine = *machine;
      port_map_add(&walk->blocks, address, block);
   } else if (!machine_merge(&block->machine, machine) || block->is_due) {
      return;
   }
   Block **link = &walk->due;
   while (*link && (*link)->address < address)
      link = &(*link)->next_due;
   block->is_due = true;
   block->next_due = *link;
   *link = block;
}

/* A switch jumps to its table's address plus an entry or, without -fpie, to the entry. */
static void flow_through_table(Walk *walk, const IRSB *code, const Value *temporaries,
                               const Machine *machine)
{
   enum { MOST_CASES = 256, FARTHEST_CASE = 1 << 20 };
   const IRExpr *sum = lifted_definition(code, code->next);
   bool is_relative = sum->tag != Iex_Load;
   if (!is_relative)
      sum = lifted_definition(code, sum->Iex.Load.addr);
   if (sum->tag != Iex_Binop || sum->Iex.Binop.op != Iop_Add64
       || (ULong)machine->cases > MOST_CASES)
      return;
   Value table = machine_operand(sum->Iex.Binop.arg2, temporaries);
   if (table.origin != ORIGIN_CONSTANT)
      table = machine_operand(sum->Iex.Binop.arg1, temporaries);
   Addr start = table.offset;
   SizeT size = machine->cases * (is_relative ? sizeof(Int) : sizeof(Addr));
   if (table.origin != ORIGIN_CONSTANT || !VG_(am_is_valid_for_client)(start, size, VKI_PROT_READ))
      return;
   for (Long i = 0; i < machine->cases; i++) {
      Addr target = is_relative ? start + ((const Int *)start)[i] : ((const Addr *)start)[i];
      if (target - lifted_end(code) + FARTHEST_CASE < 2UL * FARTHEST_CASE)
         flow_to(walk, target, machine);
   }
}

/* With `is_settled`, what is known at the block is final, and so are its findings and callees. */
static void run_block(Walk *walk, const Block *block, bool is_settled)
{
   const IRSB *code = lift_block(block->address);
   if (!code)
      return;
   Machine machine = block->machine;
   Value *temporaries = LibVEX_Alloc((code->tyenv->types_used + 1) * sizeof(Value)), address;
   VG_(memset)(temporaries, 0, code->tyenv->types_used * sizeof(Value));
   Addr instruction = 0;
   for (Int i = 0; i < code->stmts_used; i++) {
      const IRStmt *statement = code->stmts[i];
      if (statement->tag == Ist_IMark)
         instruction = statement->Ist.IMark.addr;
      else if (machine_run(&machine, code, statement, temporaries, &address) && is_settled)
         note_address(walk, instruction, address, machine.is_guarded);
      else if (lifted_branch(statement) && !is_settled)
         flow_to(walk, lifted_branch(statement), &machine);
   }
   Addr successor = lifted_successor(code);
   const HChar *name = lifted_callee(code);
   if (code->jumpkind == Ijk_Call || callee_starts_task(name)) {
      Activation callee =
         machine_call(&machine, lifted_target(code), name, walk->activation->in_task);
      if (is_settled)
         add_activation(&callee);
   }
   if (successor && !is_settled)
      flow_to(walk, successor, &machine);
   else if (code->jumpkind == Ijk_Boring && !is_settled)
      flow_through_table(walk, code, temporaries, &machine);
}

static void free_block(void *block)
{
   port_free(MEMORY_TOOL, block, sizeof(Block));
}

static void walk_function(const Activation *activation)
{
   Walk walk = {.activation = activation};
   XArray *reached = VG_(newXA)(VG_(malloc), "origins", VG_(free), sizeof(Block *));
   for (flow_to(&walk, activation->function, &activation->machine); walk.due && blocks_left > 0;
        blocks_left--) {
      Block *block = walk.due;
      walk.due = block->next_due;
      block->is_due = false;
      if (!block->was_run)
         VG_(addToXA)(reached, &block);
      block->was_run = true;
      run_block(&walk, block, false);
   }
   if (walk.due)
      give_up(activation->function);
   for (Word i = 0; !walk.due && i < VG_(sizeXA)(reached); i++)
      run_block(&walk, *(Block **)VG_(indexXA)(reached, i), true);
   VG_(deleteXA)(reached);
   port_map_clear(&walk.blocks, free_block);
}

static void walk_region(Addr function)
{
   Word budget = blocks_left = SF_MIN(BLOCKS_PER_REGION, BLOCKS_PER_RUN - blocks_walked);
   port_map_add(&regions_walked, function, &regions_walked);
   activations = VG_(newXA)(VG_(malloc), "origins", VG_(free), sizeof(Activation));
   /* A copy, since the array moves as it grows. */
   Activation activation = activation_of_region(function);
   add_activation(&activation);
   for (Word i = 0; i < VG_(sizeXA)(activations); i++) {
      activation = *(Activation *)VG_(indexXA)(activations, i);
      walk_function(&activation);
   }
   VG_(deleteXA)(activations);
   blocks_walked += budget - blocks_left;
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
      if (recent_regions[i] && !port_map_find(&regions_walked, recent_regions[i]))
         walk_region(recent_regions[i]);
   const Finding *finding = port_map_find(&findings, instruction);
   return finding && !port_map_find(&unfinished, finding->function) ? finding : NULL;
}

Origin origin_of_address(Addr instruction)
{
   const Finding *finding = finding_for(instruction);
   return finding ? finding->origin : ORIGIN_UNKNOWN;
}

bool origin_is_unguarded(Addr instruction)
{
   const Finding *finding = finding_for(instruction);
   return finding && !finding->is_guarded;
}
