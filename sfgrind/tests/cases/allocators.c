// Allocators that hand out the same addresses again: three as shared libraries, and jemalloc linked
// into the program.
// SPDX-License-Identifier: GPL-2.0-or-later
// builds: gcc-O0
// forms: source
// needs: libjemalloc-dev libmimalloc-dev libgoogle-perftools-dev
// flags: -l:libjemalloc_pic.a -lm -ltbbmalloc -lmimalloc -ltcmalloc_minimal
#include <gperftools/tcmalloc.h>
#include <jemalloc/jemalloc.h>
#include <mimalloc.h>
#include <sfgrind.h>
#include <stdio.h>
#include <string.h>
#include <tbb/scalable_allocator.h>

enum { SIZE = 100, ALIGNMENT = 64, OFFSET = 8 };

static void *filled(char *block, size_t offset, size_t alignment)
{
   memset(block, 1, SIZE);
   printf("%zu", ((size_t)block + offset) % alignment);
   return block;
}

static void *checked(char *block)
{
   printf("%d", block[SIZE - 1]);
   return block;
}

static void use_each(void *unused)
{
   (void)unused;
   scalable_free(checked(scalable_realloc(filled(scalable_malloc(SIZE), 0, 1), 9999)));
   scalable_aligned_free(filled(scalable_aligned_malloc(SIZE, ALIGNMENT), 0, ALIGNMENT));
   scalable_free(checked(scalable_calloc(SIZE, 1)));
   void *block = filled(mallocx(SIZE, MALLOCX_ALIGN(ALIGNMENT)), 0, ALIGNMENT);
   sdallocx(checked(rallocx(block, 9999, 0)), 9999, 0);
   free(checked(mallocx(SIZE, MALLOCX_ZERO)));
   dallocx(filled(malloc(SIZE), 0, 1), 0);
   tc_free(filled(tc_malloc(SIZE), 0, 1));
   tc_free_sized(filled(tc_malloc_skip_new_handler(SIZE), 0, 1), SIZE);
   mi_free(checked(mi_realloc(filled(mi_zalloc(SIZE), 0, 1), 9999)));
   block = filled(mi_malloc_aligned_at(SIZE, ALIGNMENT, OFFSET), OFFSET, ALIGNMENT);
   mi_free(checked(mi_realloc_aligned_at(block, 9999, ALIGNMENT, OFFSET)));
   mi_heap_t *heap = mi_heap_new();
   filled(mi_heap_malloc_aligned(heap, SIZE, ALIGNMENT), 0, ALIGNMENT);
   mi_heap_destroy(heap);
}

void private_blocks_clean(void)
{
   for (int i = 0; i < 4; i++)
      SFGRIND_SPAWN_CALL(use_each, NULL);
   SFGRIND_SYNC();
}

static void write_each(void *argument)
{
   char **blocks = argument;
   *blocks[0] = 1; // RACE
   *blocks[1] = 1; // RACE
   *blocks[2] = 1; // RACE
   *blocks[3] = 1; // RACE
}

void freed_while_in_use_race(void)
{
   char *blocks[] = {scalable_malloc(SIZE), mallocx(SIZE, 0), tc_malloc(SIZE), mi_zalloc(SIZE)};
   SFGRIND_SPAWN_CALL(write_each, blocks);
   scalable_free(blocks[0]); // RACE
   dallocx(blocks[1], 0);    // RACE
   tc_free(blocks[2]);       // RACE
   mi_free(blocks[3]);       // RACE
   SFGRIND_SYNC();
}
