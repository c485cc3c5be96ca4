/* Following a loaded value through the registers.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/hoisted.h"
#include "analysis/callee.h"
#include "analysis/lift.h"
#include "analysis/registers.h"

enum { BLOCKS_SEARCHED = 96 };

/* A constant distance from what a register held at the start of a block, or from 0. */
typedef struct {
   Registers base;
   Long offset;
} Place;

typedef struct {
   Addr address;
   Registers holding;
   bool has_base; /* the register that the load went through is unchanged */
} Way;

typedef struct {
   Way way[BLOCKS_SEARCHED];
   Int count;
   Addr instruction; /* that is being followed */
   Place loaded;
   bool has_loaded, goes_back, is_used, may_be_returned, may_be_passed;
} Search;

static PortMap known_uses, stores_back;

/* Compilers know that these change nothing. */
static const HChar *const questions[] = {"pthread_self*", "omp_get_thread_num*",
                                         "omp_get_num_threads*", NULL};

static Place place_of(const IRSB *block, const IRExpr *address)
{
   const IRExpr *value = lifted_definition(block, address);
   if (value->tag == Iex_Const)
      return (Place){0, (Long)value->Iex.Const.con->Ico.U64};
   if (value->tag == Iex_Get)
      return (Place){register_at_offset(value->Iex.Get.offset), 0};
   if (value->tag != Iex_Binop || value->Iex.Binop.op != Iop_Add64
       || value->Iex.Binop.arg2->tag != Iex_Const)
      return (Place){0};
   Place base = place_of(block, value->Iex.Binop.arg1);
   return (Place){
      base.base, base.base ? base.offset + (Long)value->Iex.Binop.arg2->Iex.Const.con->Ico.U64 : 0};
}

static void add_way(Search *search, Way way)
{
   for (Int i = 0; i < search->count; i++)
      if (search->way[i].address == way.address && search->way[i].has_base <= way.has_base)
         way.holding &= ~search->way[i].holding;
   if (!way.holding)
      return;
   if (way.address && search->count < BLOCKS_SEARCHED)
      search->way[search->count++] = way;
   else
      search->is_used = true;
}

static bool has_value(const IRExpr *value, const bool *derived, Registers holding)
{
   return value->tag == Iex_Get ? holding & register_at_offset(value->Iex.Get.offset)
                                : lifted_depends_on(value, derived);
}

static void follow_assignment(Search *search, const IRSB *block, const IRStmt *statement,
                              const Way *way, bool *derived)
{
   const IRExpr *value = statement->Ist.WrTmp.data;
   bool is_load = value->tag == Iex_Load, is_first = is_load && !search->has_loaded;
   derived[statement->Ist.WrTmp.tmp] = is_first || has_value(value, derived, way->holding);
   search->is_used |= is_load && lifted_depends_on(value->Iex.Load.addr, derived);
   if (is_first)
      search->loaded = place_of(block, value->Iex.Load.addr);
   search->has_loaded |= is_load;
}

static void follow_store(Search *search, const IRSB *block, const IRStmt *store, const Way *way,
                         const bool *derived)
{
   Place place = place_of(block, store->Ist.Store.addr), loaded = search->loaded;
   bool is_same = place.base == loaded.base && place.offset == loaded.offset
                  && (place.base ? way->has_base : place.offset != 0);
   bool stores_it = lifted_depends_on(store->Ist.Store.data, derived);
   search->goes_back |= stores_it && is_same;
   if (stores_it && is_same && !store_ends_hoisted_update(search->instruction))
      port_map_add(&stores_back, search->instruction, &stores_back);
   search->is_used |= (stores_it && !is_same) || lifted_depends_on(store->Ist.Store.addr, derived);
}

static void follow_statement(Search *search, const IRSB *block, const IRStmt *statement, Way *way,
                             bool *derived)
{
   switch (statement->tag) {
   case Ist_WrTmp:
      follow_assignment(search, block, statement, way, derived);
      break;
   case Ist_Store:
      follow_store(search, block, statement, way, derived);
      break;
   case Ist_Put:
      way->has_base &= !(search->loaded.base & register_at_offset(statement->Ist.Put.offset));
      if (lifted_depends_on(statement->Ist.Put.data, derived))
         way->holding |= register_at_offset(statement->Ist.Put.offset);
      else
         way->holding &= ~registers_overwritten_by(block, statement);
      break;
   case Ist_Exit:
      search->is_used |= lifted_depends_on(statement->Ist.Exit.guard, derived);
      if (lifted_branch(statement))
         add_way(search, (Way){lifted_branch(statement), way->holding, way->has_base});
      break;
   case Ist_IMark:
      search->instruction = statement->Ist.IMark.addr;
      break;
   default:
      search->is_used |= statement->tag != Ist_NoOp && statement->tag != Ist_AbiHint;
   }
}

/* Any other call may synchronise, so the value must be dead by then. */
static void follow_block(Search *search, Way way)
{
   const IRSB *block = lift_block(way.address);
   search->is_used |= !block;
   if (!block)
      return;
   bool *derived = LibVEX_Alloc(block->tyenv->types_used + 1);
   VG_(memset)(derived, 0, block->tyenv->types_used);
   for (Int i = 0; i < block->stmts_used; i++)
      follow_statement(search, block, block->stmts[i], &way, derived);
   const HChar *callee = lifted_callee(block);
   if (block->jumpkind == Ijk_Ret) {
      search->may_be_returned |= (way.holding & ~registers_dead_at_return()) != 0;
   } else if (block->jumpkind == Ijk_Call && matches_any(questions, callee)) {
      Registers lost = registers_for_arguments() | registers_dead_at_call("");
      way.has_base &= !(search->loaded.base & lost);
      add_way(search, (Way){lifted_successor(block), way.holding & ~lost, way.has_base});
   } else if (block->jumpkind == Ijk_Call || callee_takes_one_argument(callee)) {
      Registers left = way.holding & ~registers_dead_at_call(callee);
      bool is_runtimes = callee_is_openmps(callee);
      Registers kept = left & ~registers_for_arguments();
      search->is_used |= kept && !registers_are_dead_at(lifted_successor(block), kept);
      search->may_be_passed |= left != kept && !is_runtimes;
   } else {
      add_way(search, (Way){lifted_successor(block), way.holding, way.has_base});
   }
}

/* An OpenMP construct's function returns nothing. */
static bool is_outlined(Addr instruction)
{
   const HChar *name;
   return VG_(get_fnname_raw)(VG_(current_DiEpoch)(), instruction, &name)
                              && (VG_(strstr)(name, "_omp_fn")
                                      || VG_(strstr)(name, "omp_outlined"));
}

static LoadUse search_uses(Addr instruction)
{
   Search search = {.way = {{instruction, 0, true}}, .count = 1};
   for (Int i = 0; i < search.count && !search.is_used; i++)
      follow_block(&search, search.way[i]);
   if (search.is_used || !search.goes_back)
      return LOAD_IS_USED;
   return search.may_be_passed || (search.may_be_returned && !is_outlined(instruction))
             ? LOAD_MAY_BE_HANDED_ON
             : LOAD_ONLY_GOES_BACK;
}

LoadUse use_of_load(Addr instruction)
{
   LoadUse *use = port_map_find(&known_uses, instruction);
   if (!use) {
      port_map_add(&known_uses, instruction, use = port_alloc(MEMORY_TOOL, sizeof *use));
      *use = search_uses(instruction);
   }
   return *use;
}

bool store_ends_hoisted_update(Addr instruction)
{
   return port_map_find(&stores_back, instruction) != NULL;
}
