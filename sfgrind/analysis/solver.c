/* A worklist of blocks, the earliest first.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/solver.h"

typedef struct Block {
   struct Block *next_due, *older;
   Addr address;
   UWord order;
   XArray *predecessors; /* of Block * */
   bool is_due, has_state;
   UWord state[]; /* at its end */
} Block;

typedef struct {
   Problem *problem;
   PortMap blocks;
   Block *due, *newest;
   void *state;
   bool is_incomplete;
} Solver;

static Block *new_block(Solver *solver, Addr address)
{
   Problem *problem = solver->problem;
   Block *block = VG_(malloc)("solver", sizeof *block + problem->state_size);
   *block = (Block){.older = solver->newest,
                    .address = address,
                    .order = problem->order && address ? problem->order(problem, address) : address,
                    .predecessors = VG_(newXA)(VG_(malloc), "solver", VG_(free), sizeof(Block *))};
   return solver->newest = block;
}

static Block *predecessor(const Block *block, Word index)
{
   return *(Block **)VG_(indexXA)(block->predecessors, index);
}

static void make_due(Solver *solver, Block *block)
{
   Block **link = &solver->due;
   if (block->is_due)
      return;
   while (*link && (*link)->order < block->order)
      link = &(*link)->next_due;
   block->is_due = true;
   block->next_due = *link;
   *link = block;
}

static void flow(Solver *solver, Block *from, Addr address)
{
   Block *to = port_map_find(&solver->blocks, address);
   if (!to)
      port_map_add(&solver->blocks, address, to = new_block(solver, address));
   bool is_known = false, enters = solver->problem->order && from->order < to->order;
   for (Word i = 0; i < VG_(sizeXA)(to->predecessors); i++) {
      Block *other = predecessor(to, i);
      is_known |= other == from;
      if (enters && other->order >= to->order) {
         other->has_state = false;
         make_due(solver, other);
      }
   }
   if (!is_known)
      VG_(addToXA)(to->predecessors, &from);
   make_due(solver, to);
}

static bool gather_state(Solver *solver, const Block *block)
{
   Problem *problem = solver->problem;
   bool has_any = false;
   for (Word i = 0; i < VG_(sizeXA)(block->predecessors); i++) {
      const Block *from = predecessor(block, i);
      if (from->has_state && !has_any)
         VG_(memcpy)(solver->state, from->state, problem->state_size);
      else if (from->has_state && problem->join)
         problem->join(problem, solver->state, from->state, block->address);
      has_any |= from->has_state;
   }
   return has_any;
}

/* Returns the block's last instruction, or NULL if the path ends in it. */
static const Instruction *run(Solver *solver, const Block *block)
{
   Problem *problem = solver->problem;
   if (!gather_state(solver, block))
      return NULL;
   for (Instruction *instruction = instruction_at(block->address);;
        instruction = instruction_after(instruction)) {
      solver->is_incomplete |= !instruction;
      if (!instruction || !problem->step(problem, instruction, solver->state)
          || problem->is_answered)
         return NULL;
      if (instruction->transfer == TRANSFER_JUMP || !instruction->successors)
         return instruction;
      if (problem->order && problem->order(problem, instruction->successor[0]))
         return instruction;
   }
}

static bool keep_state(Block *block, const UWord *state, SizeT size)
{
   bool has_changed = !block->has_state;
   for (SizeT i = 0; i < size / sizeof *state; i++) {
      has_changed = has_changed || block->state[i] != state[i];
      block->state[i] = state[i];
   }
   block->has_state = true;
   return has_changed;
}

bool solve(Problem *problem, Addr start, const void *state)
{
   tl_assert(problem->state_size % sizeof(UWord) == 0);
   Solver solver = {.problem = problem, .state = VG_(malloc)("solver", problem->state_size + 1)};
   Block *entry = new_block(&solver, 0);
   keep_state(entry, state, problem->state_size);
   flow(&solver, entry, start);
   while (solver.due && !problem->is_answered && problem->budget-- > 0) {
      Block *block = solver.due;
      solver.due = block->next_due;
      block->is_due = false;
      const Instruction *last = run(&solver, block);
      if (last && keep_state(block, solver.state, problem->state_size))
         for (Int i = 0; i < last->successors; i++)
            flow(&solver, block, last->successor[i]);
   }
   bool is_solved = problem->is_answered || (!solver.due && !solver.is_incomplete);
   problem->is_settled = is_solved && problem->order;
   for (const Block *block = solver.newest; problem->is_settled && block; block = block->older)
      run(&solver, block);
   for (Block *block; (block = solver.newest); VG_(free)(block)) {
      solver.newest = block->older;
      VG_(deleteXA)(block->predecessors);
   }
   port_map_clear(&solver.blocks, NULL);
   VG_(free)(solver.state);
   return is_solved;
}
