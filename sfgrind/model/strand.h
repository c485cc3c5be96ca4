/* A strand: a stretch of one task on one thread, with one set of locks and no edge inside it.
 * History names strands, and asks here how one of them relates to the running strand.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_STRAND_H
#define SFGRIND_MODEL_STRAND_H

#include "model/task.h"
#include "port/id_pool.h"

typedef enum {
   RELATION_BEFORE,
   RELATION_PARALLEL,
   RELATION_SAME_THREAD /* parallel, except on storage that is bound to the thread */
} Relation;

typedef struct {
   uint32_t references, thread;
   uint64_t number;
   uint64_t related_to; /* `relation` holds while this is strands.era */
   Task *task;
   OrderStep *step;
   Lockset *locks;
   Chunk *chunk;
   /* Chunks of one loop that one task ran between two edges are twins: they look the same to every
    * other thread, and to any later chunk. This is the first of them, or 0 outside a chunk. */
   StrandId first_twin;
   uint8_t relation;
   uint8_t history_mark; /* for history's collector */
} Strand;

enum { STRAND_ID_BITS = 27 };

typedef struct {
   IdPool pool;
   StrandId running; /* made on demand */
   uint32_t ticket;  /* history's leave to take its fast path; 0 again whenever a strand ends */
   uint64_t era;     /* rises whenever a strand ends */
   /* The strands from this number on are all of one task and chunk, the last to begin one. */
   uint64_t turn_start;
   const Task *turn_task;
   const Chunk *turn_chunk;
} Strands;

extern Strands strands;

static inline Strand *strand_at(StrandId id)
{
   return ID_POOL_AT(&strands.pool, Strand, id);
}

static inline uint64_t strands_begun(void)
{
   return strands.era;
}

StrandId strand_begin(void);
static inline StrandId strand_running(void)
{
   return strands.running ? strands.running : strand_begin();
}

/* Must precede every change to the running task, its locks or its place in the order. */
void strand_end(void);
/* The running thread's turn is over. */
void strand_interrupt(void);
/* Every access so far precedes all that is to come. */
void strands_note_all_joined(void);

static inline StrandId strand_hold(StrandId id)
{
   if (SF_UNLIKELY(!++strand_at(id)->references))
      port_exhausted("references to one strand");
   return id;
}

void strand_destroy(StrandId id);
static inline void strand_release(StrandId id)
{
   SF_ASSERT(strand_at(id)->references);
   if (!--strand_at(id)->references)
      strand_destroy(id);
}

/* Whether it and the running strand stem from two chunks of one thread, or from a chunk and that
 * thread's own code, at least one of them through a task. Then their order may be mere luck. */
bool strand_is_of_other_work(const Strand *earlier);
Relation strand_relate(Strand *earlier);
static inline Relation strand_relation(Strand *earlier)
{
   return earlier->related_to == strands.era ? earlier->relation : strand_relate(earlier);
}

/* If the only way out of the strand is a join that has not happened yet, a number for that join;
 * else 0. Strands with the same number are, from now on, ordered before exactly the same strands.
 */
uint64_t strand_sole_join(const Strand *strand);

static inline bool strand_chunk_is_open(const Strand *strand)
{
   return strand->chunk && strand->task->run && strand->task->run->chunk == strand->chunk;
}

#endif
