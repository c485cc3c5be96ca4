/* Locks that are known by what they do: Rust's, Qt's, or a home-made one.
 *
 * A swap that takes a word from 0, and the same task's later return of it, are a section like a
 * mutex's. Until a word has been seen to work so, its section is on trial: it is the only one of
 * its lock, so it excludes nothing, and no report lists it. Only the next taker is denied the
 * word's order; whoever else looks at it, and does not go on to take it, follows all.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_LOCKS_WORD_LOCK_H
#define SFGRIND_MODEL_LOCKS_WORD_LOCK_H

#include "model/atomic_effect.h"
#include "model/edge.h"

/* The order that an atomic variable carries. It starts as zeros. */
typedef struct {
   Edge edge;
   Edge *for_takers; /* once it has been taken: all signals but takes and unlocks */
   uint64_t holder;  /* the number of the task whose swap last changed it */
   bool is_held, is_lock;
} AtomicWord;

typedef struct {
   uintptr_t address, code;
   size_t size;
   unsigned effects;
   enum { WORD_IS_USED, WORD_IS_TAKEN, WORD_IS_TRIED } role; /* set by word_begin */
} WordOperation;

/* The access is recorded between these two. Each returns whether the operation acquires, or
 * releases, as one on any other variable does. */
bool word_begin(AtomicWord *word, WordOperation *operation);
bool word_end(AtomicWord *word, const WordOperation *operation);
/* For a plain load, with the result of word_begin. */
bool word_load(const AtomicWord *word, uintptr_t address);
void word_release(AtomicWord *word, uintptr_t address, unsigned effects);
void word_clear(AtomicWord *word);

/* A look at a lock, or a failed try, may be the start of taking it, which learns nothing. So its
 * acquire is deferred: until the take, which cancels it, or until it could matter. This is the word
 * of the running task's deferred acquire, or 0. */
uintptr_t word_deferred(void);
/* Returns whether the task had one. */
bool word_acquire_deferred(Task *task);

#endif
