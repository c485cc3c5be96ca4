/* Loads that a compiler has moved from under the test that guards their use. They are in assembly,
 * since no compiler can be made to do so.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O2
#include "two_sides.h"

static long limits[2], total;

static void set_limit(void)
{
   *(volatile long *)limits = 1;
}

#define LOOP(body) \
   __asm__ volatile("movq %1, %%r10; movl $4, %%r11d;" \
                    "1: " body "; decl %%r11d; jnz 1b" \
                    : "+m"(total), "+m"(limits[0]) \
                    : "r"(0L) \
                    : "r10", "r11", "cc")

static void add_limit_under_a_test(void)
{
   LOOP("testq %2, %2; jz 2f; addq %%r10, %0; 2:");
}

void load_feeds_another_variable_possible(void)
{
   on_threads(set_limit, add_limit_under_a_test);
}

static void add_limit_in_each_round(void)
{
   LOOP("addq %%r10, %0");
}

void load_is_always_used_race(void)
{
   on_threads(set_limit, add_limit_in_each_round);
}

static void shuffle_by_unknown_indices(void)
{
   static volatile char indices[16];
   __asm__ volatile("movdqu %1, %%xmm8; movdqu %2, %%xmm9; pshufb %%xmm9, %%xmm8; movq %%xmm8, %0"
                    : "=m"(total)
                    : "m"(limits), "m"(indices)
                    : "xmm8", "xmm9");
}

static void store_lane_under_a_test(void)
{
   __asm__ volatile("movdqu %1, %%xmm8; testq %2, %2; jz 1f; movq %%xmm8, %0; 1:"
                    : "+m"(total)
                    : "m"(limits), "r"(0L)
                    : "xmm8", "cc");
}

void lane_is_stored_behind_a_branch_possible(void)
{
   on_threads(set_limit, store_lane_under_a_test);
}

void lanes_that_cannot_be_followed_possible(void)
{
   on_threads(set_limit, shuffle_by_unknown_indices);
}
