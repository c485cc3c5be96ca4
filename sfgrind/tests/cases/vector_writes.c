/* The tool rewrites partial writes of vector registers. These print every bit of their results,
 * which must be those of a plain run.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0 gcc-O2 clang-O2
#include <emmintrin.h>
#include <sfgrind.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

static const uint64_t patterns[] = {0,
                                    1ULL << 63,
                                    0x3FF8000000000000,
                                    0xC00921FB54442D18,
                                    1,
                                    0x7FF0000000000000,
                                    0x7FF8000000ABCDEF,
                                    0x7FF0000000000123,
                                    0x3F80000140490FDB};
enum { PATTERNS = sizeof patterns / sizeof *patterns };

static void print_vector(__m128i vector)
{
   uint64_t half[2];
   memcpy(half, &vector, sizeof half);
   printf("%016lx %016lx\n", half[1], half[0]);
}

/* Each sequence sees a register that was zero, one just written whole, and one from before. */
#define TRY(sequence) \
   do { \
      __m128i fresh, whole, earlier = start; \
      __asm__ volatile("pxor %0, %0\n" sequence \
                       : "=&x"(fresh) \
                       : "m"(*word), "r"(*word), "x"(other), "m"(start)); \
      __asm__ volatile("movdqu %4, %0\n" sequence \
                       : "=&x"(whole) \
                       : "m"(*word), "r"(*word), "x"(other), "m"(start)); \
      print_vector(fresh); \
      print_vector(whole); \
      __asm__ volatile("" sequence \
                       : "+&x"(earlier) \
                       : "m"(*word), "r"(*word), "x"(other), "m"(start)); \
      print_vector(earlier); \
   } while (0)

static void move_loads(const uint64_t *word, __m128i start, __m128i other)
{
   TRY("movsd %1, %0");
   TRY("movss %1, %0");
   TRY("movlpd %1, %0");
   TRY("movhpd %1, %0");
   TRY("movq %2, %0");
   TRY("movd %k2, %0");
}

static void move_registers(const uint64_t *word, __m128i start, __m128i other)
{
   TRY("movsd %3, %0");
   TRY("movss %3, %0");
   TRY("movhlps %3, %0");
   TRY("movlhps %3, %0");
   TRY("unpcklpd %3, %0");
   TRY("shufpd $1, %3, %0");
}

static void move_and_convert(const uint64_t *word, __m128i start, __m128i other)
{
   TRY("cvtsi2sdq %2, %0");
   TRY("cvtsi2ssl %k2, %0");
   TRY("movsd %1, %0\n movhpd %1, %0\n paddq %3, %0");
   TRY("movlpd %1, %0\n pinsrw $5, %k2, %0\n movss %3, %0\n pxor %3, %0");
   TRY("movhpd %1, %0\n test %2, %2\n js 1f\n movlpd %1, %0\n1:");
}

static void move_everything(void *unused)
{
   (void)unused;
   for (int i = 0; i < PATTERNS; i++) {
      __m128i start = _mm_set_epi64x((int64_t)patterns[(i + 2) % PATTERNS],
                                     (int64_t)patterns[(i + 3) % PATTERNS]);
      __m128i other = _mm_set_epi64x((int64_t)patterns[(i + 5) % PATTERNS],
                                     (int64_t)patterns[(i + 7) % PATTERNS]);
      move_loads(&patterns[i], start, other);
      move_registers(&patterns[i], start, other);
      move_and_convert(&patterns[i], start, other);
   }
}

void partial_moves_clean(void)
{
   SFGRIND_SPAWN_CALL(move_everything, NULL);
   SFGRIND_SYNC();
}

static void compute(void *unused)
{
   (void)unused;
   static volatile double wide[64];
   static volatile float narrow[64];
   for (int i = 0; i < 64; i++)
      narrow[i] = (float)(wide[i] = (i - 31) / 7.0);
   for (int round = 0; round < 50; round++)
      for (int i = 1; i < 63; i++) {
         wide[i] = (wide[i - 1] * 0.37 + wide[i + 1] / 1.9 - narrow[i]) * 0.5 + round;
         narrow[i] = narrow[i - 1] * 0.25F - (float)wide[i] / (float)(i + 3);
      }
   for (int i = 0; i < 64; i++)
      printf("%a %a\n", wide[i], narrow[i]);
}

void arithmetic_clean(void)
{
   SFGRIND_SPAWN_CALL(compute, NULL);
   SFGRIND_SYNC();
}
