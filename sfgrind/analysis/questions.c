/* Each question is a walk that looks for one kind of use.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/questions.h"
#include "analysis/uses.h"

typedef enum {
   ASKED_UPDATE,
   ASKED_BLINDNESS,
   ASKED_WAIT,
   ASKED_SWAP,
   ASKED_RESULT,
   ASKED_OPERANDS
} Question;

typedef struct {
   unsigned asked; /* a bit for each Question */
   Update update;
   Operands operands;
   UChar blindness, result;
   bool is_awaited, feeds_swap;
   Registers result_returned_in;
} Answers;

static PortMap answers;

static Answers *answers_for(Addr instruction)
{
   return port_map_get(&answers, instruction, MEMORY_TOOL, sizeof(Answers));
}

/* The instruction's answers, after `find` has added the one to this question if it was missing. */
static const Answers *ask(Addr instruction, Question question,
                          void (*find)(Addr instruction, Answers *own))
{
   Answers *own = answers_for(instruction);
   if (!(own->asked & 1U << question)) {
      own->asked |= 1U << question;
      functions_make_room();
      find(instruction, own);
   }
   return own;
}

static void free_answers(void *own)
{
   port_free(MEMORY_TOOL, own, sizeof(Answers));
}

void answers_forget(void)
{
   port_map_clear(&answers, free_answers);
   uses_forget();
   functions_forget();
}

/* Calls `visit` for each load in the function from the address that the instruction accesses. */
static bool any_load_alike(Addr instruction, bool (*visit)(const Point *load))
{
   const Function *function = function_around(instruction);
   const Point *point = function_point(function, instruction);
   const Value *address = point_address(point, OP_LOAD), *other;
   address = address ? address : point_address(point, OP_STORE);
   for (Word i = 0; address && (point = function_point_at(function, i)); i++)
      if ((other = point_address(point, OP_LOAD)) && value_is_same(*other, *address)
          && visit(point))
         return true;
   return false;
}

typedef struct {
   Walk walk;
   bool is_found;
} Search;

static bool found(Walk *walk, bool is_found)
{
   walk->problem.is_answered |= ((Search *)walk)->is_found |= is_found;
   return true;
}

static bool finds(Addr load, bool (*visit)(Walk *walk, const Use *use))
{
   Search search = {.walk = {.visit = visit, .follows_frame = true}};
   walk_from_load(&search.walk, load);
   return search.is_found;
}

static bool leaves_loop(Walk *walk, const Use *use)
{
   const Point *loop = point_loop(walk_point(walk, walk->first));
   const Point *branch = use->kind == USE_BRANCH ? walk_point(walk, use->instruction) : NULL;
   for (Int i = 0; point_is_in_loop(branch, loop) && i < use->instruction->successors; i++)
      found(walk, !point_is_in_loop(function_point(walk->function, use->instruction->successor[i]),
                                    loop));
   return true;
}

/* It decides whether to leave a loop, in each round of which it loads from the same address. */
static bool waits(const Point *load)
{
   const Point *loop = point_loop(load);
   Addr address = load->instruction->encoding.address;
   return loop && point_address(load, OP_LOAD)->set_in < loop->order
          && function_point(function_around(address), address) == load
          && finds(address, leaves_loop);
}

static void find_wait(Addr instruction, Answers *own)
{
   own->is_awaited = any_load_alike(instruction, waits);
}

bool load_is_awaited(Addr instruction)
{
   return ask(instruction, ASKED_WAIT, find_wait)->is_awaited;
}

static bool is_expected(Walk *walk, const Use *use)
{
   return found(walk, use->kind == USE_EXPECTED && walk_goes_back(walk, use));
}

static void find_swap(Addr instruction, Answers *own)
{
   own->feeds_swap = finds(instruction, is_expected);
}

bool load_feeds_swap(Addr instruction)
{
   return ask(instruction, ASKED_SWAP, find_swap)->feeds_swap;
}

typedef struct {
   Walk walk;
   Addr store; /* the last one that takes the value back */
   unsigned path;
   bool only_if_blind, escapes;
} UpdateSearch;

/* A call may synchronise, so a value that is stored back after one has been used meanwhile. */
static bool note_update(Walk *walk, const Use *use)
{
   UpdateSearch *search = (UpdateSearch *)walk;
   if (use->kind == USE_STORED && use->path & (PATH_ADDED | PATH_COMPUTED)
       && !(use->path & PATH_CALLED) && walk_goes_back(walk, use)) {
      search->store = use->instruction->encoding.address;
      search->path |= use->path;
      answers_for(search->store)->update.is_update = true;
   } else {
      search->escapes |= use->kind != USE_NO_MORE || use->sources == walk->all;
   }
   walk->problem.is_answered = search->escapes && search->only_if_blind;
   return search->only_if_blind || !(use->path & PATH_CALLED);
}

static bool mark_update(const Point *load)
{
   UpdateSearch search = {.walk.visit = note_update};
   walk_from_load(&search.walk, load->instruction->encoding.address);
   if (!search.store)
      return false;
   bool looks_plain = !(search.path & PATH_TESTED)
                      || (search.walk.reached[USE_ADDRESS] && !any_load_alike(search.store, waits));
   answers_for(search.store)->update = answers_for(load->instruction->encoding.address)->update =
      (Update){true, looks_plain};
   return false;
}

static void find_update(Addr instruction, Answers *own)
{
   (void)own;
   any_load_alike(instruction, mark_update);
}

Update update_at(Addr instruction)
{
   return ask(instruction, ASKED_UPDATE, find_update)->update;
}

static void find_blindness(Addr instruction, Answers *own)
{
   UpdateSearch search = {.walk = {.visit = note_update, .looks_into_callees = true},
                          .only_if_blind = true};
   walk_from_load(&search.walk, instruction);
   if (search.store && !search.escapes && !search.walk.reached[USE_UNKNOWN])
      answers_for(search.store)->blindness = own->blindness =
         search.path & PATH_COMPUTED ? BLIND_UPDATE : BLIND_SUM;
}

Blindness blindness_of(Addr instruction)
{
   return ask(instruction, ASKED_BLINDNESS, find_blindness)->blindness;
}

static bool note_result(Walk *walk, const Use *use)
{
   Answers *own = answers_for(walk->first->encoding.address);
   if (use->kind == USE_BRANCH && !(use->path & (PATH_BRANCHED | PATH_CALLED))
       && use->instruction->encoding.kind == INSTRUCTION_BRANCH_ON_EQUALITY)
      own->result |= RESULT_TESTED_FOR_EQUALITY;
   if (use->kind == USE_STORED && use->op->kind == OP_SWAP && use->path & PATH_AS_REAL)
      own->result |= RESULT_IS_REAL;
   return true;
}

static void find_result(Addr instruction, Answers *own)
{
   Walk walk = {.visit = note_result, .follows_frame = true, .looks_into_callees = true};
   walk_from_load(&walk, instruction);
   if (walk_may_be_used(&walk))
      own->result |= RESULT_USED | (walk.reached[USE_BRANCH] ? RESULT_DECIDES_BRANCH : 0);
   for (Int number = 0; number < REGISTERS && !walk.reached[USE_BRANCH]; number++)
      own->result_returned_in |= walk.returned[number] ? RESULT_REGISTERS & 1U << number : 0;
}

/* A function that returns the result may have callers of both kinds, so they are asked each time.
 */
unsigned result_uses(Addr instruction)
{
   const Answers *own = ask(instruction, ASKED_RESULT, find_result);
   if (!own->result_returned_in)
      return own->result;
   Sources returned[REGISTERS];
   for (Int number = 0; number < REGISTERS; number++)
      returned[number] = own->result_returned_in >> number & 1;
   RegisterUses callers = uses_by_callers(returned);
   return own->result | (callers.read ? RESULT_USED : 0)
          | (callers.tested ? RESULT_DECIDES_BRANCH : 0);
}

static void find_operands(Addr instruction, Answers *own)
{
   const Point *point = function_point(function_around(instruction), instruction);
   const Value *stored_at = point_address(point, OP_STORE);
   const Value *address = stored_at ? stored_at : point_address(point, OP_LOAD);
   const Op *store = stored_at ? instruction_find(point->instruction, OP_STORE) : NULL;
   own->operands =
      (Operands){address && !address->symbol, address && address->origin == ORIGIN_THREAD,
                 store && !point->value[store->operand[OPERAND_VALUE]].symbol};
}

Operands operands_of(Addr instruction)
{
   return ask(instruction, ASKED_OPERANDS, find_operands)->operands;
}
