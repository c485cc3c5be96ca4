/* Every way to touch memory is checked to the byte.
   SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0
// flags: -fno-builtin
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier)
#include "two_sides.h"
#include <fcntl.h>
#include <string.h>
#include <sys/uio.h>

/* What starts here runs over the end of one of history's lines. */
static _Alignas(256) char arena[1024];
static char *const at = arena + 255;
static char elsewhere[600];
static int zeros, nowhere;

/* Each lies on a line of its own, and so gets a report of its own. */
#define PROBE(name, statement) \
   static void name(void) \
   { \
      statement; \
   }
#define INSTRUCTION(name, text) \
   PROBE(name, __asm__ volatile("" text \
                                : \
                                : "D"(at) \
                                : "rax", "rcx", "rsi", "xmm0", "xmm1", "memory"))

INSTRUCTION(store_1, "movb $1, (%%rdi)")
INSTRUCTION(store_2, "movw $1, (%%rdi)")
INSTRUCTION(load_4, "mov (%%rdi), %%eax")
INSTRUCTION(modify_8, "incq (%%rdi)")
INSTRUCTION(store_16, "movups %%xmm0, (%%rdi)")
INSTRUCTION(x87_store, "fld1; fstpt (%%rdi)")
INSTRUCTION(x87_load, "fldt (%%rdi); fistpl -8(%%rsp)")
INSTRUCTION(x87_state, "fnstenv (%%rdi); fldenv (%%rdi)")
INSTRUCTION(repeated_store, "mov $300, %%ecx; rep stosb; sub $300, %%rdi")
INSTRUCTION(unlocked_swap, "cmpxchg %%ecx, (%%rdi)")
INSTRUCTION(load_32, "vmovups (%%rdi), %%ymm0")
#define MASK_OF_THREE "vpcmpeqd %%xmm1, %%xmm1, %%xmm1; vpsrldq $4, %%xmm1, %%xmm1;"
INSTRUCTION(masked_store, MASK_OF_THREE "vmaskmovps %%ymm0, %%ymm1, (%%rdi)")
INSTRUCTION(masked_load, MASK_OF_THREE "vmaskmovps (%%rdi), %%ymm1, %%ymm0")

PROBE(by_read, REQUIRE(read(zeros, at, 300) == 300))
PROBE(by_write, REQUIRE(write(nowhere, at, 7) == 7))
PROBE(by_readv, REQUIRE(readv(zeros, &(struct iovec){at, 9}, 1) == 9))
PROBE(by_path, REQUIRE(access(at, F_OK)))

PROBE(by_memset, memset(at, 0, 77))
PROBE(by_memcpy, memcpy(elsewhere, at, 515))
PROBE(by_memmove, memmove(at, elsewhere, 3))
PROBE(by_memcmp, REQUIRE(memcmp(at, "0123456789", 7) == 0))
PROBE(by_memchr, REQUIRE(memchr(at, '4', 100)))
PROBE(by_strlen, REQUIRE(strlen(at) == 10))
PROBE(by_strcpy, strcpy(at, "abcd")) // NOLINT(clang-analyzer-security.insecureAPI.strcpy)
PROBE(by_strcmp, REQUIRE(strcmp(at, "012x") < 0))
PROBE(by_strrchr, REQUIRE(strrchr(at, '2')))
PROBE(by_strstr, REQUIRE(strstr(at, "45")))
PROBE(by_strdup, free(strdup(at)))
PROBE(by_strtol, REQUIRE(strtol(at, NULL, 10)))
PROBE(by_snprintf, snprintf(at, 100, "%d", 1234))
PROBE(by_format, snprintf(elsewhere, 100, "%.50s", at))
PROBE(by_sscanf, REQUIRE(sscanf(at, "%s", elsewhere) == 1))

typedef struct {
   Side *probe;
   int size;
   const char *name;
} Extent;

#define EXTENT(probe, size) \
   { \
      probe, size, #probe \
   }

static void store_first(void)
{
   at[0] = '0';
}

static unsigned races_beside(Side *probe, int offset)
{
   unsigned before = SFGRIND_COUNT_RACES();
   memcpy(at, "0123456789", sizeof "0123456789");
   SFGRIND_SPAWN_CALL(call_side, (void *)probe);
   if (offset)
      at[offset] = 0;
   else
      store_first();
   SFGRIND_SYNC();
   return SFGRIND_COUNT_RACES() - before;
}

/* Each probe must spare both neighbours, and race on its first byte and on its last. */
static void try_extents(const Extent *extent)
{
   zeros = open("/dev/zero", O_RDONLY);
   nowhere = open("/dev/null", O_WRONLY);
   for (; extent->probe; extent++) {
      fprintf(stderr, "%s\n", extent->name);
      REQUIRE(!races_beside(extent->probe, -1) && !races_beside(extent->probe, extent->size));
      REQUIRE(races_beside(extent->probe, 0));
      REQUIRE(extent->size == 1 || races_beside(extent->probe, extent->size - 1));
   }
}

// races-in: races_beside store_* load_* modify_8 *_store *_load x87_state unlocked_swap
void instructions_race(void)
{
   try_extents((Extent[]){EXTENT(store_1, 1),
                          EXTENT(store_2, 2),
                          EXTENT(load_4, 4),
                          EXTENT(modify_8, 8),
                          EXTENT(store_16, 16),
                          EXTENT(x87_store, 10),
                          EXTENT(x87_load, 10),
                          EXTENT(x87_state, 28),
                          EXTENT(repeated_store, 300),
                          EXTENT(unlocked_swap, 4),
                          {0}});
   if (__builtin_cpu_supports("avx"))
      try_extents(
         (Extent[]){EXTENT(load_32, 32), EXTENT(masked_store, 12), EXTENT(masked_load, 12), {0}});
}

// races-in: races_beside by_*
void system_calls_race(void)
{
   try_extents((Extent[]){
      EXTENT(by_read, 300), EXTENT(by_write, 7), EXTENT(by_readv, 9), EXTENT(by_path, 11), {0}});
}

// races-in: races_beside by_*
void library_functions_race(void)
{
   try_extents((Extent[]){EXTENT(by_memset, 77),
                          EXTENT(by_memcpy, 515),
                          EXTENT(by_memmove, 3),
                          EXTENT(by_memcmp, 7),
                          EXTENT(by_memchr, 5),
                          EXTENT(by_strlen, 11),
                          EXTENT(by_strcpy, 5),
                          EXTENT(by_strcmp, 4),
                          EXTENT(by_strrchr, 11),
                          EXTENT(by_strstr, 6),
                          EXTENT(by_strdup, 11),
                          EXTENT(by_strtol, 11),
                          EXTENT(by_snprintf, 5),
                          EXTENT(by_format, 11),
                          EXTENT(by_sscanf, 11),
                          {0}});
}
