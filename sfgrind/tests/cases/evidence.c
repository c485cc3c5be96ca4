/* What makes a move atomic, plain or doubtful, and what compilers add to the source.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
// flags: -latomic
#include "two_sides.h"
#include <sched.h>
#include <stdatomic.h>
#include <string.h>

static volatile long level, data;
static atomic_int ready;

static volatile double sum;
static long counted;

static void add_real(void)
{
   sum += 0.5; // RACE
}

// doubt: never
void both_compute_and_store_back_race(void)
{
   on_threads(add_real, add_real);
}

static void increment(void)
{
   counted++; // RACE
}

// doubt: never
void both_increment_race(void)
{
   on_threads(increment, increment);
   printf("%ld\n", counted);
}

static volatile struct __attribute__((packed, aligned(8))) {
   char before;
   int value;
} packed;

static void store_misaligned(void)
{
   packed.value = 1; // RACE
}

// doubt: never
void misaligned_race(void)
{
   on_threads(store_misaligned, store_misaligned);
}

static volatile long double extended;

static void store_extended(void)
{
   extended = (long double)level; // RACE
}

// doubt: never
void x87_race(void)
{
   on_threads(store_extended, store_extended);
}

typedef int Four __attribute__((vector_size(16)));
static volatile Four four;

static void store_vector(void)
{
   four = (Four){1, 2, 3, 4}; // RACE
}

// doubt: never
void vector_race(void)
{
   on_threads(store_vector, store_vector);
}

static char text[32], *volatile word = "a word";

static void copy_text(void)
{
   strcpy(text, word); // RACE
}

// doubt: never
void string_function_race(void)
{
   on_threads(copy_text, copy_text);
}

static int *block;

static void store_into_block(void)
{
   __atomic_store_n(block, 1, __ATOMIC_RELAXED); // RACE
}

static void free_block(void)
{
   free(block); // RACE
}

// doubt: never
void free_race(void)
{
   block = malloc(sizeof *block);
   on_threads(store_into_block, free_block);
}

static void store_level(void)
{
   level = 5; // RACE
}

static void load_level_atomically(void)
{
   data = __atomic_load_n(&level, __ATOMIC_SEQ_CST); // RACE
}

void plain_store_and_atomic_load_race(void)
{
   on_threads(store_level, load_level_atomically);
}

static void add_to_level(void)
{
   __atomic_fetch_add(&level, 1, __ATOMIC_RELAXED); // RACE
}

static void load_level(void)
{
   data = level; // RACE
}

void atomic_update_and_plain_load_race(void)
{
   on_threads(add_to_level, load_level);
}

// forms: moved stripped
void plain_moves_without_source_possible(void)
{
   on_threads(store_level, load_level);
}

static void publish(void)
{
   strcpy(text, word);
   atomic_store_explicit(&ready, 1, memory_order_release);
}

static void poll_while_working(void)
{
   while (!atomic_load_explicit(&ready, memory_order_acquire)) {
      level++;
      usleep(100);
   }
   puts(text);
}

/* The text is copied by a string function, so it would be a definite race if the flag were not
 * followed. */
void guessed_flag_guards_its_data_clean(void)
{
   on_threads(publish, poll_while_working);
   ready = 0;
   on_threads(poll_while_working, publish);
}

static atomic_int references = 2;

static void drop_reference(void)
{
   references--;
}

static void look_at_references(void)
{
   data = references;
}

void atomic_type_needs_no_call_clean(void)
{
   on_threads(drop_reference, look_at_references);
   on_threads(look_at_references, drop_reference);
}

typedef struct {
   const char *text;
   long tag;
} Pair;

typedef struct {
   Pair pair[2];
} Large;

static _Atomic Pair pair;
static _Atomic Large large;

static void publish_wide(void)
{
   strcpy(text, word);
   atomic_store(&pair, ((Pair){text, 1}));
   data = 3;
   atomic_store(&large, ((Large){{{text, 1}}}));
}

static void await_wide(void)
{
   for (Pair seen = {0}; !seen.text; sched_yield())
      seen = atomic_load(&pair);
   puts(text);
   for (Large seen = {0}; !seen.pair[0].tag; sched_yield())
      seen = atomic_load(&large);
   printf("%ld\n", data);
}

// doubt: never
void libatomic_clean(void)
{
   on_threads(await_wide, publish_wide);
}

static int limit;

/* In assembly, since no compiler can be made to choose a conditional move. */
static int limit_if(int wanted, int fallback)
{
   __asm__ volatile("test %1, %1; cmovne %2, %0" : "+r"(fallback) : "r"(wanted), "m"(limit) : "cc");
   return fallback;
}

static void set_limit(void)
{
   *(volatile int *)&limit = 100;
}

static void leave_limit(void)
{
   printf("%d\n", limit_if((int)level, 7));
}

// doubt: never
void conditional_move_not_taken_clean(void)
{
   on_threads(set_limit, leave_limit);
}

// races-in: set_limit limit_if
void conditional_move_taken_race(void)
{
   level = 1;
   on_threads(set_limit, leave_limit);
}
