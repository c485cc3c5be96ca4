/* Finding blocks, loops and the cases of switches.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/function.h"
#include "analysis/callee.h"
#include "debuginfo/unwind_table.h"
#include "process/memory.h"

/* The search for loops is recursive, and the tool's stack is one megabyte. */
enum { MOST_BLOCKS = 4096, RUNS_PER_BLOCK = 24 };
/* Of instructions and points together, which then take some 70 MB. A video decoder needs most. */
enum { INSTRUCTIONS_KEPT = 200000 };

typedef struct {
   Problem problem;
   const Function *function;
   MachineVisitor *visit;
   void *context;
} Run;

static PortMap functions; /* by entry; one that is too large has no points */
static size_t points_made;

static Point *point_of(const Problem *problem, Addr address)
{
   return port_map_find(&((const Run *)problem)->function->by_address, address);
}

static bool add_point(Problem *problem, const Instruction *instruction, void *state)
{
   (void)state;
   Function *function = (Function *)((Run *)problem)->function;
   Point *point = point_of(problem, instruction->encoding.address);
   if (point) {
      point->starts_block = true;
      return false;
   }
   point = VG_(calloc)("function", 1, sizeof *point + instruction->ops * sizeof(Value));
   point->instruction = instruction;
   points_made++;
   port_map_add(&function->by_address, instruction->encoding.address, point);
   VG_(addToXA)(function->points, &point);
   return true;
}

/* Puts the header among the loops around the block, which are nested by their depth. */
static void add_to_loop(Point *block, Point *header)
{
   while (header && block != header && block->around != header)
      if (block->around && block->around->depth >= header->depth) {
         block = block->around;
      } else {
         Point *outer = block->around;
         block = block->around = header;
         header = outer;
      }
}

/* One search finds loops and numbers blocks, after Wei, Mao, Zou and Chen (2007). */
static void search(const Function *function, Point *block, UInt depth, UInt *numbers_left)
{
   Point *last = block->block = block;
   for (Point *next; last->instruction->transfer != TRANSFER_JUMP && last->instruction->successors
                     && (next = (Point *)function_point(function, last->instruction->successor[0]))
                     && !next->starts_block;
        last = next)
      next->block = block;
   block->depth = depth;
   for (Int i = 0; i < last->instruction->successors; i++) {
      Point *next = (Point *)function_point(function, last->instruction->successor[i]);
      if (!next->block)
         search(function, next, depth + 1, numbers_left);
      next->starts_loop |= next->depth != 0;
      while (next && !next->depth)
         next = next->around;
      add_to_loop(block, next);
   }
   block->depth = 0;
   block->order = (*numbers_left)--;
}

static bool find_blocks(Function *function, Addr entry)
{
   Run run = {{.step = add_point, .budget = MOST_BLOCKS}, function, NULL, NULL};
   if (!solve(&run.problem, entry, NULL))
      return false;
   const Point *point;
   for (Word i = 0; (point = function_point_at(function, i)); i++)
      for (Int k = 0;
           point->instruction->transfer == TRANSFER_JUMP && k < point->instruction->successors; k++)
         point_of(&run.problem, point->instruction->successor[k])->starts_block = true;
   UInt numbers = (UInt)VG_(sizeXA)(function->points);
   point_of(&run.problem, entry)->starts_block = true;
   search(function, point_of(&run.problem, entry), 1, &numbers);
   return true;
}

static bool run_instruction(Problem *problem, const Instruction *instruction, void *machine)
{
   const Run *run = (const Run *)problem;
   Point *point = point_of(problem, instruction->encoding.address);
   if (!point)
      return false;
   Value values[instruction->ops + 1];
   machine_run(machine, instruction, point->block->order, values);
   if (problem->is_settled)
      run->visit(point, values, machine, run->context);
   if (instruction->transfer == TRANSFER_CALL)
      machine_return(machine, instruction, point->block->order);
   return true;
}

static void join_machines(Problem *problem, void *into, const void *other, Addr address)
{
   const Point *block = point_of(problem, address);
   if (block)
      machine_join(into, other, address, block->order, block->starts_loop);
}

static UInt order_of(Problem *problem, Addr address)
{
   const Point *point = point_of(problem, address);
   return point ? point->order : 0;
}

bool function_run(const Function *function, const Machine *start, MachineVisitor *visit,
                  void *context)
{
   Run run = {{sizeof(Machine), run_instruction, join_machines, order_of,
               RUNS_PER_BLOCK * (Int)VG_(sizeXA)(function->points), false, false},
               function, visit, context};
   return solve(&run.problem, function_point_at(function, 0)->instruction->encoding.address, start);
}

/* A switch jumps to its table's address plus an entry or, without -fpie, to the entry. */
static bool add_cases(Instruction *jump, Addr table, SizeT entry_size, Int cases)
{
   Int known = jump->successors;
   for (Int i = 0; i < cases && memory_is_read_only(table + i * entry_size); i++) {
      Addr target =
         entry_size == sizeof(Int) ? table + ((const Int *)table)[i] : ((const Addr *)table)[i];
      if (unwind_table_function(target).end)
         instruction_add_successor(jump, target);
   }
   return jump->successors > known;
}

typedef struct {
   Addr table; /* if the last load was from one */
   SizeT entry_size;
   bool has_new_cases;
} Switches;

static void keep_values(Point *point, const Value *values, const Machine *machine, void *context)
{
   Switches *switches = context;
   const Instruction *instruction = point->instruction;
   VG_(memcpy)(point->value, values, instruction->ops * sizeof *values);
   const Op *load = instruction_find(instruction, OP_LOAD);
   if (load && point_address(point, OP_LOAD)->offset > (Long)VKI_PAGE_SIZE)
      *switches =
         (Switches){point_address(point, OP_LOAD)->offset, load->size, switches->has_new_cases};
   if (instruction->is_computed && switches->entry_size >= sizeof(Int)
       && switches->table % switches->entry_size == 0)
      switches->has_new_cases |= add_cases((Instruction *)instruction, switches->table,
                                           switches->entry_size, machine->cases);
   if (instruction->transfer)
      switches->table = 0;
   Value count = instruction->callee ? machine_register(machine, RAX) : value_in_frame(0);
   point->vector_arguments =
      count.symbol ? VECTOR_ARGUMENTS : SF_MIN((UChar)count.offset, VECTOR_ARGUMENTS);
}

static void empty(Function *function)
{
   port_map_clear(&function->by_address, VG_(free));
   VG_(dropTailXA)(function->points, VG_(sizeXA)(function->points));
}

const Function *function_from(Addr entry)
{
   Function *function = port_map_find(&functions, entry);
   if (!function) {
      function = VG_(calloc)("function", 1, sizeof *function);
      function->points = VG_(newXA)(VG_(malloc), "function", VG_(free), sizeof(Point *));
      port_map_add(&functions, entry, function);
      Machine start;
      machine_start(&start, ORIGIN_UNKNOWN);
      for (bool is_done = false; !is_done;) {
         Switches switches = {0};
         bool is_solved =
            find_blocks(function, entry) && function_run(function, &start, keep_values, &switches);
         is_done = !switches.has_new_cases;
         if (!is_solved || !is_done)
            empty(function);
      }
   }
   return function->by_address.count ? function : NULL;
}

/* Code without an entry shares a graph only within a block, since other paths may join it. */
const Function *function_around(Addr instruction)
{
   static Addr last_root;
   Addr entry = unwind_table_function(instruction).start;
   const Function *function = entry ? function_from(entry) : NULL;
   if (function_point(function, instruction))
      return function;
   function = port_map_find(&functions, last_root);
   const Point *point = function_point(function, instruction);
   return point && point->block == function_point_at(function, 0)
             ? function
             : function_from(last_root = instruction);
}

static void free_function(void *function)
{
   empty(function);
   VG_(deleteXA)(((Function *)function)->points);
   VG_(free)(function);
}

void functions_forget(void)
{
   port_map_clear(&functions, free_function);
   instructions_forget();
   points_made = 0;
}

void functions_make_room(void)
{
   if (instructions_kept() + points_made > INSTRUCTIONS_KEPT)
      functions_forget();
}

bool point_is_in_loop(const Point *point, const Point *header)
{
   const Point *loop = point ? point_loop(point) : NULL;
   while (loop && loop != header)
      loop = loop->around;
   return loop != NULL;
}

const Value *point_address(const Point *point, OpKind kind)
{
   const Op *op = point ? instruction_find(point->instruction, kind) : NULL;
   return op ? &point->value[op->operand[OPERAND_ADDRESS]] : NULL;
}
