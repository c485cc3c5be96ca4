/* Storage that is recycled, state that belongs to libc, and ways to exempt memory.
   SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0 clang-O2
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier)
#include "two_sides.h"
#include <alloca.h>
#include <dirent.h>
#include <errno.h>
#include <math.h>
#include <regex.h>
#include <setjmp.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <ucontext.h>

static volatile int shared, other;
static volatile size_t size = 5000;

__attribute__((noinline)) static void fill(volatile char *bytes, size_t count)
{
   for (size_t i = 0; i < count; i++)
      bytes[i] = 1;
}

static void twice(Side *side)
{
   in_tasks(side, side);
}

static void jump_from_depth(jmp_buf target, int depth)
{
   char frame[300];
   fill(frame, sizeof frame);
   if (depth)
      jump_from_depth(target, depth - 1);
   if (size)
      longjmp(target, 1);
}

static void leave_frames_by_longjmp(void)
{
   jmp_buf target;
   if (!setjmp(target))
      jump_from_depth(target, 5);
}

static void use_frames_of_any_size(void)
{
   fill(alloca(size), size);
   for (int i = 1; i < 4; i++) {
      char array[i * size];
      fill(array, sizeof array);
   }
}

static void run_a_coroutine(void)
{
   enum { STACK = 1 << 17 };
   ucontext_t caller, coroutine;
   getcontext(&coroutine);
   char *stack = malloc(STACK);
   coroutine.uc_stack = (stack_t){.ss_sp = stack, .ss_size = STACK};
   coroutine.uc_link = &caller;
   makecontext(&coroutine, use_frames_of_any_size, 0);
   swapcontext(&caller, &coroutine);
   free(stack);
}

void dead_frames_clean(void)
{
   twice(leave_frames_by_longjmp);
   twice(use_frames_of_any_size);
   twice(run_a_coroutine);
}

static void use_mapping(void)
{
   char *pages = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   fill(pages, size);
   pages = mremap(pages, size, 20 * size, MREMAP_MAYMOVE);
   fill(pages, 2 * size);
   munmap(pages, 20 * size);
}

/* More than is held back after a free, so that addresses do come round again. */
static void use_blocks(void)
{
   for (int i = 0; i < 12; i++) {
      char *block = aligned_alloc(64, 64);
      fill(block, 64);
      char *grown = realloc(block, 1 << 20);
      fill(grown, size);
      free(grown);
   }
}

void new_mappings_and_blocks_clean(void)
{
   twice(use_mapping);
   twice(use_blocks);
}

static char *block;

static void read_block(void)
{
   shared = block[size - 1]; // RACE
}

static void grow_block(void)
{
   free(realloc(block, 2 * size)); // RACE
}

void realloc_writes_the_old_block_race(void)
{
   block = calloc(1, size);
   in_tasks(read_block, grow_block);
}

// races-in: read_block grow_block
void use_after_a_parallel_free_race(void)
{
   block = calloc(1, size);
   in_tasks(grow_block, read_block);
}

static void read_mapping(void)
{
   shared = block[10]; // RACE
}

static void unmap(void)
{
   munmap(block, size); // RACE
}

void munmap_writes_the_mapping_race(void)
{
   block = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   in_tasks(read_mapping, unmap);
}

static int compare_bytes(const void *a, const void *b)
{
   return *(const char *)a - *(const char *)b;
}

static void use_thread_safe_functions(void)
{
   static __thread int per_thread;
   char text[64] = "b a", *rest;
   struct tm parts;
   regex_t pattern;
   errno = per_thread++;
   qsort(text, 3, 1, compare_bytes);
   printf("%s %.2f %s\n", strtok_r(text, " ", &rest), log((double)size), strerror(ENOENT));
   strftime(text, sizeof text, "%Y", localtime_r(&(time_t){1 << 30}, &parts));
   regcomp(&pattern, "2.*4", REG_NOSUB);
   printf("%d %d\n", regexec(&pattern, text, 0, NULL, 0), getenv("NO_SUCH_VARIABLE") != NULL);
   regfree(&pattern);
   FILE *file = fopen("/dev/null", "r+");
   fputs(text, file);
   fclose(file);
   DIR *folder = opendir("/");
   REQUIRE(readdir(folder));
   closedir(folder);
}

void libc_state_and_tls_clean(void)
{
   twice(use_thread_safe_functions);
   on_threads(use_thread_safe_functions, use_thread_safe_functions);
}

static void use_static_results(void)
{
   char text[] = "a b";
   shared = strtok(text, " ") != NULL;   // RACE
   other = gmtime(&(time_t){0}) != NULL; // RACE
}

static void use_them_too(void)
{
   char text[] = "c d";
   REQUIRE(strtok(text, " "));       // RACE
   REQUIRE(localtime(&(time_t){0})); // RACE
}

void functions_with_static_state_race(void)
{
   in_tasks(use_static_results, use_them_too);
}

static char slab[64];

static void use_slab_as_block(void)
{
   VALGRIND_MALLOCLIKE_BLOCK(slab, sizeof slab, 0, 0);
   fill(slab, sizeof slab);
   VALGRIND_FREELIKE_BLOCK(slab, 0);
}

static void use_slab_afresh(void)
{
   SFGRIND_FORGET(slab, sizeof slab);
   fill(slab, sizeof slab);
}

static void write_ignored(void)
{
   SFGRIND_IGNORE_BEGIN();
   SFGRIND_IGNORE_BEGIN();
   SFGRIND_IGNORE_END();
   other = 1;
   SFGRIND_IGNORE_END();
   shared = 1; // RACE
}

void ignoring_ends_race(void)
{
   twice(write_ignored);
   REQUIRE(SFGRIND_COUNT_RACES() == 1);
}

void custom_allocators_and_exemptions_clean(void)
{
   twice(use_slab_as_block);
   twice(use_slab_afresh);
   SFGRIND_BENIGN(&shared, sizeof shared);
   twice(write_ignored);
   twice(write_ignored);
}

static void write_slab(void)
{
   slab[0] = 1;
   ((volatile char *)slab)[8] = 1; // RACE
}

void benign_has_bounds_race(void)
{
   SFGRIND_BENIGN(slab, 8);
   twice(write_slab);
   REQUIRE(SFGRIND_COUNT_RACES() == 1);
}

// races-in: write_slab
void benign_ends_with_its_block_race(void)
{
   VALGRIND_MALLOCLIKE_BLOCK(slab, sizeof slab, 0, 0);
   SFGRIND_BENIGN(slab, sizeof slab);
   VALGRIND_FREELIKE_BLOCK(slab, 0);
   twice(write_slab);
}
