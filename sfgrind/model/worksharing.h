/* Worksharing: the pieces of work that any thread of a team might have run, and the constructs
 * that order them. In a team of one all of this is serial.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_WORKSHARING_H
#define SFGRIND_MODEL_WORKSHARING_H

#include "model/omp_terms.h"
#include "model/task.h"

struct Chunk {
   uint32_t references, number;
   ChunkKind kind;
   int64_t first; /* iteration or section */
   Where *construct;
   uintptr_t start_code, start_stack; /* of a single whose end no call marks */
};

static inline uint32_t chunk_number(const Chunk *chunk)
{
   return chunk ? chunk->number : 0;
}

/* Ends the running task's last chunk, if any. */
void chunk_begin(ChunkKind kind, int64_t first, Where *construct);
void chunk_end(void);
Chunk *chunk_hold(Chunk *chunk);
void chunk_release(Chunk *chunk);

/* Whether the single construct at hand is still free, and had better go to another thread. */
bool single_is_for_another(bool newly_met);

/* The running task takes a lock, a single or the result of an atomic update. If it is an implicit
 * task outside any chunk, it may be claiming a slot for its own chunks to share.
 */
void worksharing_note_claim(void);

void ordered_begin(void);
void ordered_end(void);

/* `iteration` is a hash of the iteration vector. */
void doacross_loop_begin(void);
void doacross_post(uint64_t iteration);
void doacross_wait(uint64_t iteration);

#endif
