/* A function's graph of blocks and loops, with what is known of each value in it. It is made when
 * first asked for, and kept.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_ANALYSIS_FUNCTION_H
#define SFGRIND_ANALYSIS_FUNCTION_H

#include "analysis/machine.h"
#include "analysis/solver.h"

typedef struct Point Point;

/* One instruction of a function. */
struct Point {
   const Instruction *instruction;
   Point *block;  /* the first instruction of its block, which has the next three */
   Point *around; /* the header of the innermost loop around the block, other than itself */
   UInt order;    /* in reverse postorder, from 1 on */
   UInt depth;    /* on the path of the search that finds the loops; else 0 */
   bool starts_block, starts_loop;
   UChar vector_arguments; /* of a call: how many registers may hold one */
   Value value[];          /* of each operation */
};

typedef struct {
   PortMap by_address;
   XArray *points; /* of Point * */
} Function;

/* NULL if it is too large. */
const Function *function_from(Addr entry);
/* If its entry cannot be found, or no known path leads from there, it starts at the instruction. */
const Function *function_around(Addr instruction);
/* To be called before each question, when nothing of the last is in use. */
void functions_make_room(void);
void functions_forget(void);

static inline const Point *function_point(const Function *function, Addr address)
{
   return function ? port_map_find(&function->by_address, address) : NULL;
}

static inline const Point *function_point_at(const Function *function, Word index)
{
   return index < VG_(sizeXA)(function->points) ? *(Point **)VG_(indexXA)(function->points, index)
                                                : NULL;
}

/* The header of the innermost loop that it lies in, or NULL. */
static inline const Point *point_loop(const Point *point)
{
   return point->block->starts_loop ? point->block : point->block->around;
}

bool point_is_in_loop(const Point *point, const Point *header);
/* The address of its first operation of that kind, or NULL. */
const Value *point_address(const Point *point, OpKind kind);

/* Runs the machine over a function until it settles, and then shows `visit` each instruction, as
 * the machine has just run it. */
typedef void MachineVisitor(Point *point, const Value *values, const Machine *machine,
                            void *context);
bool function_run(const Function *function, const Machine *start, MachineVisitor *visit,
                  void *context);

#endif
