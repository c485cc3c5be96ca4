/* Walks from a load.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/loads.h"
#include "analysis/lanes.h"
#include "analysis/uses.h"
#include "process/code.h"

typedef struct {
   Walk walk;
   Gate *gate; /* or NULL */
   Int gates;
   Addr open_gates[MOST_GATES + 1];
   Sources surely_used; /* the others that are used, are so only behind a branch in their loop */
} LaneSearch;

static bool is_like_gate(const Op *op, const Op *gate)
{
   return op->kind == gate->kind && op->count == gate->count && op->size == gate->size
          && op->operation == gate->operation;
}

static void add_gate(LaneSearch *search, const Use *use)
{
   Gate found = {use->instruction->encoding.address,
                 use->op->kind,
                 use->op->operation,
                 0,
                 0,
                 use->operand,
                 {0}};
   for (const Op *op = use->instruction->op; op < use->instruction->op + use->instruction->ops;
        op++) {
      found.index += op < use->op && is_like_gate(op, use->op);
      found.count += is_like_gate(op, use->op);
   }
   Gate *gate = search->gate, *end = gate + SF_MIN(search->gates, MOST_GATES);
   while (gate < end && VG_(memcmp)(gate, &found, offsetof(Gate, loaded)))
      gate++;
   search->gates += gate == end;
   VG_(memcpy)(found.loaded, use->byte, sizeof found.loaded);
   if (gate < search->gate + MOST_GATES)
      *gate = found;
}

/* Without masked stores, a compiler loads all lanes and then branches around the store of each. */
static bool is_behind_branch(Walk *walk, const Use *use)
{
   const Point *point =
      walk->follows_frame && use->path & PATH_BRANCHED ? walk_point(walk, use->instruction) : NULL;
   const Point *load = point ? walk_point(walk, walk->first) : NULL;
   return point && point_loop(point) == point_loop(load)
          && point->block->order > load->block->order;
}

static bool note_lanes(Walk *walk, const Use *use)
{
   LaneSearch *search = (LaneSearch *)walk;
   if (use->kind == USE_GATED && search->gate)
      add_gate(search, use);
   if (use->kind < USE_GATED && !is_behind_branch(walk, use))
      search->surely_used |= use->sources;
   walk->problem.is_answered = search->surely_used == walk->all;
   return true;
}

/* Only vectors are followed through the frame: there a scalar is a variable of the source. */
static void walk_lanes(LaneSearch *search, Addr instruction, bool looks_into_callees)
{
   const Op *load = instruction_find(instruction_at(instruction), OP_LOAD);
   search->walk = (Walk){.visit = note_lanes,
                         .stops_at_gates = true,
                         .open_gates = search->open_gates,
                         .follows_frame = load->size > sizeof(UWord),
                         .looks_into_callees = looks_into_callees};
   walk_from_load(&search->walk, instruction);
}

/* The few instructions that VEX gives several loads are taken to read all that they load. */
static bool has_one_load(Addr address)
{
   const Instruction *instruction = instruction_at(address);
   Int loads = 0;
   for (Int i = 0; instruction && !instruction->transfer && i < instruction->ops; i++)
      loads += instruction->op[i].kind == OP_LOAD;
   return loads == 1;
}

Int gates_of_load(Addr instruction, Gate *gates, bool *reaches_only_gates)
{
   LaneSearch search = {.gate = gates};
   const Walk *walk = &search.walk;
   functions_make_room();
   if (!has_one_load(instruction))
      return 0;
   walk_lanes(&search, instruction, false);
   *reaches_only_gates = !walk_may_be_used(walk) && !walk->reached[USE_RETURNED];
   return walk->reached[USE_GATED] & ~walk_used(walk) && search.gates <= MOST_GATES ? search.gates
                                                                                    : 0;
}

static Sources read_by_callers(const Walk *walk)
{
   return walk->reached[USE_RETURNED] ? uses_by_callers(walk->returned).read : 0;
}

typedef struct {
   Walk walk;
   bool is_dropped;      /* on some path */
   bool goes_elsewhere;  /* than back to where it came from */
   bool is_used_in_loop; /* that the load is not in */
} HoistSearch;

static bool note_drop(Walk *walk, const Use *use)
{
   ((HoistSearch *)walk)->is_dropped |= use->kind == USE_NO_MORE && use->sources == walk->all;
   walk->problem.is_answered = ((HoistSearch *)walk)->is_dropped;
   return use->kind == USE_RETURNED;
}

static bool note_hoisted_use(Walk *walk, const Use *use)
{
   HoistSearch *search = (HoistSearch *)walk;
   if (use->kind > USE_GATED
       || (use->operand == OPERAND_VALUE && !(use->path & PATH_CALLED)
           && (use->path & PATH_WENT_BACK || !search->goes_elsewhere) && walk_goes_back(walk, use)))
      return true;
   search->goes_elsewhere = true;
   const Point *point = use->path & PATH_WENT_BACK ? walk_point(walk, use->instruction) : NULL;
   search->is_used_in_loop |=
      point && point_loop(point)
      && !point_is_in_loop(walk_point(walk, walk->first), point_loop(point));
   return true;
}

typedef enum { NOT_HOISTED, MAY_BE_HOISTED, ONLY_GOES_BACK } Hoisting;

/* In `if (thread == 0) done++` within a loop, every thread may load `done` ahead of the loop. The
 * sign is a path that drops the value. If it otherwise only goes back, then either it is dropped or
 * its store has the same races. A compiler can hoist only a load that cannot fault. */
static Hoisting hoisting_of(Addr instruction)
{
   HoistSearch search = {
      .walk = {.visit = note_drop, .stops_at_gates = true, .looks_into_callees = true}};
   Walk *walk = &search.walk;
   walk_from_load(walk, instruction);
   if (!search.is_dropped || read_by_callers(walk))
      return NOT_HOISTED;
   bool is_returned = walk->reached[USE_RETURNED];
   *walk = (Walk){.visit = note_hoisted_use, .looks_into_callees = true};
   walk_from_load(walk, instruction);
   if (!walk_used(walk) || (search.goes_elsewhere && !search.is_used_in_loop))
      return NOT_HOISTED;
   if (search.goes_elsewhere) {
      UWord base = point_address(walk_point(walk, walk->first), OP_LOAD)->symbol;
      return base < SYMBOLS_GIVEN && base != SYMBOL_FRAME ? MAY_BE_HOISTED : NOT_HOISTED;
   }
   /* Another caller may read the result that this one ignores, but a runtime is the only caller. */
   Addr ips[2] = {0};
   VG_(get_StackTrace)(VG_(get_running_tid)(), ips, SF_COUNT(ips), NULL, NULL, 0);
   return walk->reached[USE_PASSED] || walk->reached[USE_UNKNOWN]
                || (is_returned && code_class(ips[1]) != CODE_RUNTIME)
             ? MAY_BE_HOISTED
             : ONLY_GOES_BACK;
}

static BytesRead lanes_read(Addr instruction, GateState gates)
{
   LaneSearch search = {0};
   if (gates == GATES_ARE_OPEN) {
      Gate gate[MOST_GATES];
      bool is_alone;
      for (Int i = gates_of_load(instruction, gate, &is_alone); i--;)
         search.open_gates[i] = gate[i].instruction;
   }
   const Walk *walk = &search.walk;
   const Sources *reached = walk->reached;
   walk_lanes(&search, instruction, false);
   bool is_vector = walk->follows_frame, is_seen = walk_used(walk) || reached[USE_GATED];
   if (search.surely_used == walk->all || (!is_vector && !is_seen))
      return (BytesRead){.read = ~0U};
   if (reached[USE_PASSED] & ~search.surely_used)
      walk_lanes(&search, instruction, true);
   Sources returned = read_by_callers(walk);
   Sources read = search.surely_used | (walk_used(walk) & ~reached[USE_NO_MORE])
                  | (reached[USE_RELOADED] ? 0 : reached[USE_SPILLED]);
   Sources doubted =
      walk_may_be_used(walk) | returned | (gates == GATES_ARE_SHUT ? 0 : reached[USE_GATED]);
   /* No compiler loads a value to drop all of it, so if it has no other use it is handed on. */
   if (!is_seen && !read)
      read = walk->passed_as_words ? walk->passed_as_words
             : doubted             ? reached[USE_PASSED] | returned
                                   : ~0U;
   return (BytesRead){read, doubted & ~read, false};
}

BytesRead bytes_read_by(Addr instruction, GateState gates)
{
   functions_make_room();
   if (!has_one_load(instruction))
      return (BytesRead){.read = ~0U};
   BytesRead bytes = lanes_read(instruction, gates);
   Hoisting hoisting = gates == GATES_ARE_DOUBTED ? hoisting_of(instruction) : NOT_HOISTED;
   return hoisting == NOT_HOISTED
             ? bytes
             : (BytesRead){0, hoisting == MAY_BE_HOISTED ? bytes.read | bytes.may_be_read : 0,
                           true};
}
