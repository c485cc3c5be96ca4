/* Following both ways from the test of whether this thread was chosen.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/single_end.h"
#include "analysis/lift.h"

enum { BLOCKS_FOLLOWED = 400 };

typedef struct {
   PortMap ends;
   XArray *new_ends; /* of Addr */
} Single;

/* The code that is reached from one place. */
typedef struct {
   PortMap instructions;
   XArray *due; /* of Addr */
} Reach;

static PortMap singles, all_ends;

/* These end any block by themselves. */
static const HChar *const worksharing_calls[] = {"GOMP_barrier*", "GOMP_single_*", "GOMP_loop_*",
                                                 "GOMP_sections*", NULL};

static void add_key(PortMap *set, Addr key)
{
   if (!port_map_find(set, key))
      port_map_add(set, key, set);
}

static void add_end(Single *single, Addr instruction)
{
   if (!port_map_find(&all_ends, instruction))
      VG_(addToXA)(single->new_ends, &instruction);
   add_key(&all_ends, instruction);
   add_key(&single->ends, instruction);
}

enum { NOT_KNOWN = -1 };

/* Of a test of the call's result, in which all values are 0 or 1. */
static Int truth_of(const IRSB *block, const IRExpr *operand, bool result)
{
   const IRExpr *value = lifted_definition(block, operand);
   if (value->tag == Iex_Get)
      return value->Iex.Get.offset == GUEST_OFFSET(RAX) ? result : NOT_KNOWN;
   if (value->tag == Iex_Const) {
      const IRConst *constant = value->Iex.Const.con;
      ULong number = constant->tag == Ico_U8    ? constant->Ico.U8
                     : constant->tag == Ico_U32 ? constant->Ico.U32
                     : constant->tag == Ico_U64 ? constant->Ico.U64
                                                : ~0ULL;
      return number <= 1 ? (Int)number : NOT_KNOWN;
   }
   if (value->tag == Iex_Unop) {
      IROp operation = value->Iex.Unop.op;
      bool resizes =
         ir_only_resizes(operation) || (operation >= Iop_32to1 && operation <= Iop_1Uto64);
      return resizes ? truth_of(block, value->Iex.Unop.arg, result) : NOT_KNOWN;
   }
   if (value->tag != Iex_Binop || value->Iex.Binop.op < Iop_CmpEQ8
       || value->Iex.Binop.op > Iop_CmpNE64)
      return NOT_KNOWN;
   Int left = truth_of(block, value->Iex.Binop.arg1, result),
       right = truth_of(block, value->Iex.Binop.arg2, result);
   return left == NOT_KNOWN || right == NOT_KNOWN
             ? NOT_KNOWN
             : (left == right) == (value->Iex.Binop.op < Iop_CmpNE8);
}

/* Where the result of the call leads; 0 if the first branch does not depend on it alone. */
static Addr way_for(Addr start, bool is_chosen)
{
   const IRSB *block = lift_block(start);
   for (Int i = 0; block && i < block->stmts_used; i++)
      if (lifted_branch(block->stmts[i])) {
         Int is_taken = truth_of(block, block->stmts[i]->Ist.Exit.guard, is_chosen);
         return is_taken == NOT_KNOWN ? 0
                : is_taken            ? lifted_branch(block->stmts[i])
                                      : lifted_target(block);
      }
   return 0;
}

/* With `others`, it stops at their code and at a return, which are the single's ends. */
static void follow_block(Reach *reach, const IRSB *block, const Reach *others, Single *single)
{
   Addr instruction = 0;
   for (Int i = 0; i < block->stmts_used; i++) {
      Addr branch = lifted_branch(block->stmts[i]);
      if (branch)
         VG_(addToXA)(reach->due, &branch);
      if (block->stmts[i]->tag != Ist_IMark)
         continue;
      instruction = block->stmts[i]->Ist.IMark.addr;
      if (others && port_map_find(&others->instructions, instruction)) {
         add_end(single, instruction);
         return;
      }
      add_key(&reach->instructions, instruction);
   }
   Addr successor = lifted_successor(block);
   if (others && block->jumpkind == Ijk_Ret)
      add_end(single, instruction);
   else if (successor && !matches_any(worksharing_calls, lifted_callee(block)))
      VG_(addToXA)(reach->due, &successor);
}

static Reach reach_from(Addr first, const Reach *others, Single *single)
{
   Reach reach = {.due = VG_(newXA)(VG_(malloc), "single", VG_(free), sizeof(Addr))};
   VG_(addToXA)(reach.due, &first);
   Int followed = 0;
   for (Word i = 0; i < VG_(sizeXA)(reach.due) && followed < BLOCKS_FOLLOWED; i++) {
      Addr address = *(Addr *)VG_(indexXA)(reach.due, i);
      const IRSB *block = port_map_find(&reach.instructions, address) ? NULL : lift_block(address);
      if (block) {
         follow_block(&reach, block, others, single);
         followed++;
      }
   }
   VG_(deleteXA)(reach.due);
   reach.due = NULL;
   return reach;
}

static bool leads_to_barrier(Addr address)
{
   const IRSB *block = lift_block(address);
   for (Int i = 0; block && i < block->stmts_used; i++)
      if (lifted_branch(block->stmts[i]))
         return false;
   return block && VG_(string_match)("GOMP_barrier*", lifted_callee(block));
}

static void find_ends(Single *single, Addr start)
{
   Addr chosen = way_for(start, true), skipped = way_for(start, false);
   if (!chosen || !skipped || chosen == skipped || leads_to_barrier(skipped))
      return;
   Reach others = reach_from(skipped, NULL, single), block = reach_from(chosen, &others, single);
   port_map_clear(&others.instructions, NULL);
   port_map_clear(&block.instructions, NULL);
}

Addr single_next_new_end(Addr start)
{
   Single *single = port_map_find(&singles, start);
   if (!single) {
      single = port_alloc(MEMORY_TOOL, sizeof *single);
      single->new_ends = VG_(newXA)(VG_(malloc), "single", VG_(free), sizeof(Addr));
      port_map_add(&singles, start, single);
      find_ends(single, start);
   }
   Word left = VG_(sizeXA)(single->new_ends);
   if (!left)
      return 0;
   Addr end = *(Addr *)VG_(indexXA)(single->new_ends, left - 1);
   VG_(dropTailXA)(single->new_ends, 1);
   return end;
}

bool single_may_end_at(Addr instruction)
{
   return port_map_find(&all_ends, instruction) != NULL;
}

bool single_ends_at(Addr start, Addr instruction)
{
   const Single *single = port_map_find(&singles, start);
   return single && port_map_find(&single->ends, instruction);
}
