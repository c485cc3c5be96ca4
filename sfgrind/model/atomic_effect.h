/* What an atomic operation does to order, and what it shows of its variable.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_MODEL_ATOMIC_EFFECT_H
#define SFGRIND_MODEL_ATOMIC_EFFECT_H

typedef enum {
   ATOMIC_ACQUIRES = 1,
   ATOMIC_RELEASES = 2,
   ATOMIC_DEDICATES = 4, /* the variable has an atomic type */
   ATOMIC_SWAPS = 8,     /* an exchange, or a compare-and-swap whether or not it succeeds */
   ATOMIC_TAKES = 16,    /* a swap that changes the value */
   ATOMIC_LOCKS = 32,    /* and from 0, with a branch on the result */
   ATOMIC_RAISES = 64,   /* a swap to a higher value */
   ATOMIC_CHANGES_NOTHING = 128,
   ATOMIC_CLEARS = 256,      /* it leaves 0, or is a store */
   ATOMIC_LEAVES_ONE = 512,  /* from 2, as a futex lock's holder may before it stores 0 */
   ATOMIC_UNLESS_LOCK = 1024 /* it has no effect on a word that has served as a lock */
} AtomicEffect;

#endif
