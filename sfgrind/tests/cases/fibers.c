/* Stacks that the program switches itself.
   SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0 clang-O2
#include "two_sides.h"
#include <sys/mman.h>
#include <ucontext.h>

enum { STACK = 1 << 16, PAGE = 4096 };

typedef struct {
   volatile long below;
   _Alignas(PAGE) char stack[STACK];
   volatile long above;
} Arena;

static Arena *arena;

/* Above the threads' stacks, so that a switch looks like a return. */
static Arena *map_arena(void)
{
   return mmap((void *)0xC000000000, sizeof(Arena), PROT_READ | PROT_WRITE,
               MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
}

static void lock_and_unlock(void)
{
   static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
   pthread_mutex_lock(&mutex);
   pthread_mutex_unlock(&mutex);
   __asm__ volatile("");
}

static void run_in_context(char *stack, Side *side)
{
   ucontext_t there, back;
   getcontext(&there);
   there.uc_stack = (stack_t){.ss_sp = stack, .ss_size = STACK};
   there.uc_link = &back;
   makecontext(&there, side, 0);
   swapcontext(&back, &there);
}

__attribute__((noinline)) static void run_by_hand(char *stack, Side *side)
{
   char *top = stack + STACK;
   __asm__ volatile("mov %%rsp, %%rbx; mov %0, %%rsp; call *%1; mov %%rbx, %%rsp"
                    : "+D"(top), "+S"(side)
                    :
                    : "rbx", "rax", "rcx", "rdx", "r8", "r9", "r10", "r11", "memory", "cc");
}

static void lock_below_a_guard_page(void)
{
   Arena *own = map_arena();
   REQUIRE(!mprotect(own->stack + STACK, PAGE, PROT_NONE));
   run_in_context(own->stack, lock_and_unlock);
}

void lock_at_the_top_clean(void)
{
   on_threads(lock_below_a_guard_page, lock_below_a_guard_page);
}

static void write_below(void)
{
   arena->below = 1; // RACE
}

static void switch_then_write(void)
{
   run_by_hand(arena->stack, lock_and_unlock);
   run_by_hand(arena->stack, lock_and_unlock);
   write_below();
}

void data_below_a_stack_race(void)
{
   arena = map_arena();
   on_threads(write_below, switch_then_write);
}

static void write_in_frame(void)
{
   arena->below = 2; // RACE
}

static void enter_then_write(void)
{
   run_in_context(arena->stack, lock_and_unlock);
   write_in_frame();
}

void stack_within_a_frame_race(void)
{
   Arena local;
   arena = &local;
   pthread_t other = start_thread(write_in_frame);
   linger();
   enter_then_write();
   pthread_join(other, NULL);
   arena = NULL;
}

static void use_frame(void)
{
   volatile char bytes[STACK / 2];
   for (size_t i = 0; i < sizeof bytes; i += 64)
      bytes[i] = 1;
}

static void run_tasks(void)
{
   in_tasks(use_frame, use_frame);
}

void tasks_on_a_stack_within_a_frame_clean(void)
{
   _Alignas(16) char stack[STACK];
   run_in_context(stack, run_tasks);
   run_tasks();
}

void tasks_on_a_stack_of_unknown_bounds_unchecked(void)
{
   run_by_hand(map_arena()->stack, run_tasks);
}
