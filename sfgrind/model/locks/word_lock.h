/* Locks that are known by what they do: Rust's, Qt's, or a home-made one.
 *
 * A swap that takes a word from 0, and the same task's later return of it, are a section like a
 * mutex's. At the swap it is not known whether the return will come, so a section is opened on
 * trial. If the word turns out to be a flag, a pointer or a count, that section is the only one of
 * its lock and excludes nothing. Only the next taker is denied the word's order; whoever else looks
 * at it, and does not go on to take it, follows all.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_LOCKS_WORD_LOCK_H
#define SFGRIND_MODEL_LOCKS_WORD_LOCK_H

#include "model/edge.h"

/* `code` names the instruction. False if that has proved not to take locks. */
bool word_lock_take(uintptr_t word, uintptr_t code);
/* False if the running task holds no such section. */
bool word_lock_give_back(uintptr_t word);
/* A look at a lock, or a failed try, may be the start of taking it, which learns nothing. So the
 * edge that it would follow is only owed: until the take, which cancels it, or until it could
 * matter. */
void word_lock_owe(uintptr_t word, const Edge *edge);
void word_lock_forgive(uintptr_t word);
/* The word for which the running task owes an edge, or 0. */
uintptr_t word_lock_owed(void);
/* Returns whether the task owed one. */
bool word_lock_settle(Task *task);
/* The word is changed in a way that no lock's is. */
void word_lock_disprove(uintptr_t word);

#endif
