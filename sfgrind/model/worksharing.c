/* Chunks, ordered regions and doacross loops.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/worksharing.h"
#include "model/openmp.h"

static PortPool chunks = PORT_POOL(MEMORY_MODEL, sizeof(Chunk));

/* The running task's team, if it is one that shares work. */
static Team *sharing_team(void)
{
   Team *team = model.task->kind == TASK_IMPLICIT ? omp_of(model.task)->team : NULL;
   return team && team->size > 1 ? team : NULL;
}

void chunk_end(void)
{
   TaskRun *run = model.task->run;
   if (!run->chunk)
      return;
   strand_end();
   chunk_release(run->chunk);
   run->chunk = NULL;
}

void chunk_begin(ChunkKind kind, int64_t first, Where *construct)
{
   chunk_end();
   if (!sharing_team())
      return;
   if (kind == CHUNK_SINGLE)
      worksharing_note_claim();
   strand_end();
   sharing_team()->singles_taken += kind == CHUNK_SINGLE;
   Chunk *chunk = port_take(&chunks);
   static uint32_t begun;
   begun = begun % UINT32_MAX + 1;
   *chunk = (Chunk){
      .references = 1, .number = begun, .kind = kind, .first = first, .construct = construct};
   model.task->run->chunk = chunk;
}

Chunk *chunk_hold(Chunk *chunk)
{
   if (chunk)
      chunk->references++;
   return chunk;
}

void chunk_release(Chunk *chunk)
{
   SF_ASSERT(!chunk || chunk->references);
   if (chunk && !--chunk->references)
      port_give(&chunks, chunk);
}

/* The first singles of a team go to its threads in turn, so that a run shows them on different
 * threads. */
bool single_is_for_another(bool newly_met)
{
   enum { SINGLES_SPREAD = 64 };
   const Team *team = sharing_team();
   if (!team)
      return false;
   uint64_t number = omp_of(model.task)->singles_met += newly_met;
   /* The first thread has its own special work, such as master blocks. */
   uint32_t preferred = team->size - 1 - (number - 1) % (team->size - 1);
   return number > team->singles_taken && number <= SINGLES_SPREAD
          && model.task->thread_number != preferred;
}

void worksharing_note_claim(void)
{
   if (model.task->kind == TASK_IMPLICIT && !model.task->run->chunk)
      model.task->awareness.claimed_slot = true;
}

void ordered_begin(void)
{
   if (sharing_team())
      edge_wait_for(CONSTRUCT_ORDERED, model.task, &sharing_team()->ordered);
}

void ordered_end(void)
{
   if (sharing_team())
      edge_signal(model.task, &sharing_team()->ordered);
}

void doacross_loop_begin(void)
{
   omp_of(model.task)->loops_begun++;
}

/* Two iterations that share a key are merely ordered more than they need be. */
static uintptr_t iteration_key(uint64_t iteration)
{
   return (iteration + omp_of(model.task)->loops_begun * 0x9E3779B97F4A7C15U) >> 1;
}

void doacross_post(uint64_t iteration)
{
   if (sharing_team())
      edges_signal(&sharing_team()->iterations, iteration_key(iteration));
}

void doacross_wait(uint64_t iteration)
{
   if (sharing_team())
      edges_wait(CONSTRUCT_ORDERED, &sharing_team()->iterations, iteration_key(iteration));
}
