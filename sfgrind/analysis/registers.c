/* The calling convention, and a search for reads.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/registers.h"
#include "analysis/lift.h"

enum { VECTOR_REGISTERS = 16, FLAGS_BIT = 32, BLOCKS_SEARCHED = 64 };

#define GENERAL(name) register_at_offset(GUEST_OFFSET(name))
static const Registers vectors = (1U << VECTOR_REGISTERS) - 1, flags = 1ULL << FLAGS_BIT;

/* They take one argument at most, but for libomp's, whose further ones are set up anew. */
static const HChar *const one_argument_calls[] = {"*_unlock",
                                                  "*_unlock@*",
                                                  "*6unlockEv",
                                                  "pthread_*lock",
                                                  "pthread_*lock@*",
                                                  "pthread_cond_signal*",
                                                  "pthread_cond_broadcast*",
                                                  "sem_post*",
                                                  "omp_set_*lock*",
                                                  "GOMP_critical_*start*",
                                                  "GOMP_*_end",
                                                  "__kmpc_end_*",
                                                  "omp_unset_*lock*",
                                                  "_ZNSt*_lock*D?Ev",
                                                  "_ZNSt10lock_guard*D?Ev",
                                                  "GOMP_barrier*",
                                                  "GOMP_taskwait",
                                                  "__kmpc_barrier*",
                                                  "__kmpc_for_static_fini*",
                                                  "omp_get_thread_num*",
                                                  "sched_yield*",
                                                  NULL};

/* None takes a real number. */
static const HChar *const whole_number_calls[] = {"pthread_*",
                                                  "sem_*",
                                                  "sched_*",
                                                  "GOMP_*",
                                                  "omp_*",
                                                  "__kmpc_omp_*",
                                                  "__kmpc_*critical*",
                                                  "__kmpc_*barrier*",
                                                  "__kmpc_dispatch_*",
                                                  "__kmpc_for_*",
                                                  NULL};

Registers register_at_offset(Int guest_offset)
{
   if (guest_offset >= GUEST_OFFSET(RAX) && guest_offset < GUEST_OFFSET(CC_OP))
      return 1ULL << (VECTOR_REGISTERS + (guest_offset - GUEST_OFFSET(RAX)) / sizeof(UWord));
   if (guest_is_vector_register(guest_offset))
      return 1ULL << (guest_offset - GUEST_OFFSET(YMM0)) / sizeof(U256);
   return guest_offset >= GUEST_OFFSET(CC_OP) && guest_offset <= GUEST_OFFSET(CC_NDEP) ? flags : 0;
}

static Registers later_arguments(void)
{
   return GENERAL(RSI) | GENERAL(RDX) | GENERAL(RCX) | GENERAL(R8) | GENERAL(R9);
}

Registers registers_for_arguments(void)
{
   return vectors | GENERAL(RDI) | later_arguments();
}

static Registers scratch(void)
{
   return flags | GENERAL(RAX) | GENERAL(R10) | GENERAL(R11);
}

Registers registers_dead_at_return(void)
{
   return (registers_for_arguments() | scratch())
          & ~(GENERAL(RAX) | GENERAL(RDX) | GENERAL(YMM0) | GENERAL(YMM1));
}

bool callee_takes_one_argument(const HChar *callee)
{
   return matches_any(one_argument_calls, callee);
}

Registers registers_dead_at_call(const HChar *callee)
{
   if (callee_takes_one_argument(callee))
      return scratch() | vectors | later_arguments();
   return scratch() | (matches_any(whole_number_calls, callee) ? vectors : 0);
}

typedef struct {
   Addr address;
   Registers registers;
} Way;

typedef struct {
   Way way[BLOCKS_SEARCHED];
   Int count;
} Search;

/* False if there is no room. */
static bool add_way(Search *search, Addr address, Registers registers)
{
   for (Int i = 0; i < search->count; i++)
      if (search->way[i].address == address)
         registers &= ~search->way[i].registers;
   if (!registers)
      return true;
   if (!address || search->count == BLOCKS_SEARCHED)
      return false;
   search->way[search->count++] = (Way){address, registers};
   return true;
}

/* A sum lies in the low half of a vector, or in the whole of a general register. */
Registers registers_overwritten_by(const IRSB *block, const IRStmt *put)
{
   Int offset = put->Ist.Put.offset;
   bool is_low = guest_is_vector_register(offset)
                    ? (offset - GUEST_OFFSET(YMM0)) % sizeof(U256) == 0
                    : offset != GUEST_OFFSET(CC_NDEP);
   return is_low
                && sizeofIRType(typeOfIRExpr(block->tyenv, put->Ist.Put.data)) >= (Int)sizeof(UWord)
             ? register_at_offset(offset)
             : 0;
}

static bool leaves_unread(Search *search, const IRSB *block, Registers held)
{
   const HChar *callee = lifted_callee(block);
   if (block->jumpkind == Ijk_Ret)
      return !(held & ~registers_dead_at_return());
   if (block->jumpkind != Ijk_Call)
      return callee_takes_one_argument(callee) ? !(held & ~registers_dead_at_call(callee))
                                               : add_way(search, lifted_successor(block), held);
   held &= ~registers_dead_at_call(callee);
   /* An argument is read by the callee, if at all, and anything else after it. */
   return add_way(search, lifted_target(block), held & registers_for_arguments())
          && add_way(search, lifted_successor(block), held & ~registers_for_arguments());
}

static Registers read_by(const IRStmt *statement)
{
   return statement->tag == Ist_WrTmp && statement->Ist.WrTmp.data->tag == Iex_Get
             ? register_at_offset(statement->Ist.WrTmp.data->Iex.Get.offset)
             : 0;
}

static bool passes_unread(Search *search, Way way)
{
   const IRSB *block = lift_block(way.address);
   if (!block)
      return false;
   for (Int i = 0; i < block->stmts_used; i++) {
      const IRStmt *statement = block->stmts[i];
      if (statement->tag == Ist_Put)
         way.registers &= ~registers_overwritten_by(block, statement);
      else if (way.registers & read_by(statement)
               || (lifted_branch(statement)
                   && !add_way(search, lifted_branch(statement), way.registers)))
         return false;
   }
   return leaves_unread(search, block, way.registers);
}

bool registers_are_dead_at(Addr instruction, Registers registers)
{
   Search search = {.way = {{instruction, registers}}, .count = 1};
   for (Int i = 0; i < search.count; i++)
      if (!passes_unread(&search, search.way[i]))
         return false;
   return true;
}
