/* Wrapping the client's functions.
 *
 * Every wrapped function takes integers and pointers alone, so one shape of wrapper serves all: it
 * gathers twelve words into a Call and hands that to a handler. Words beyond the function's own
 * are junk, as are the upper bits of a narrow one. The tool checks no code in a wrapper or in the
 * original function, until that calls back into the program.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_PRELOAD_WRAP_H
#define SFGRIND_PRELOAD_WRAP_H

#include "preload/requests.h"

#include <stdbool.h>
#include <stddef.h>

typedef uintptr_t Word;

enum { MOST_ARGUMENTS = 12, STACK_ARGUMENTS = 6 };

typedef struct {
   OrigFn original;
   Word arg[MOST_ARGUMENTS];
   Word caller;
} Call;

#define INLINE static inline __attribute__((always_inline))
#define PER_THREAD __thread __attribute__((tls_model("initial-exec")))

/* Z-encoded sonames. Before glibc 2.34 the threads had a library of their own. */
#define LIBC libcZdsoZa
#define LIBPTHREAD libpthreadZdsoZa
#define LIBGOMP libgompZaZdsoZa
#define LIBOMP libompZaZdsoZa
#define LIBIOMP libiompZaZdsoZa
#define LIBGLIB libglibZh2Zd0ZaZdsoZa
#define ANY_OBJECT Za

/* `outcome` is an expression of `call`, whose value the wrapper returns. */
#define WRAP(soname, name, outcome) \
   Word I_WRAP_SONAME_FNNAME_ZU(soname, name)(Word a, Word b, Word c, Word d, Word e, Word f) \
   { \
      OrigFn original; \
      VALGRIND_GET_ORIG_FN(original); \
      Word copy[STACK_ARGUMENTS]; \
      const Word *more = stack_arguments(__builtin_dwarf_cfa(), copy); \
      Call *call = \
         &(Call){original, \
                 {a, b, c, d, e, f, more[0], more[1], more[2], more[3], more[4], more[5]}, \
                 (Word)__builtin_return_address(0)}; \
      return outcome; \
   }

INLINE Word invoke(const Call *call)
{
   const Word *arg = call->arg;
   Word result;
   CALL_FN_W_12W(result, call->original, arg[0], arg[1], arg[2], arg[3], arg[4], arg[5], arg[6],
                 arg[7], arg[8], arg[9], arg[10], arg[11]);
   return result;
}

INLINE Word request5(Word code, Word a, Word b, Word c, Word d, Word e)
{
   return VALGRIND_DO_CLIENT_REQUEST_EXPR(0, code, a, b, c, d, e);
}

INLINE Word request4(Word code, Word a, Word b, Word c, Word d)
{
   return request5(code, a, b, c, d, 0);
}

INLINE Word request3(Word code, Word a, Word b, Word c)
{
   return request4(code, a, b, c, 0);
}

INLINE Word request1(Word code, Word a)
{
   return request4(code, a, 0, 0, 0);
}

/* The words above a return address. A coroutine's stack may end among them, with its page. */
INLINE const Word *stack_arguments(const Word *first, Word copy[STACK_ARGUMENTS])
{
   enum { PAGE_BYTES = 4096 };
   if (__builtin_expect(-(Word)first % PAGE_BYTES >= STACK_ARGUMENTS * sizeof(Word), true))
      return first;
   for (int i = 0; i < STACK_ARGUMENTS; i++)
      copy[i] = 0;
   request3(REQUEST_READ_WORDS, (Word)first, STACK_ARGUMENTS, (Word)copy);
   return copy;
}

INLINE Word request(Word code)
{
   return request4(code, 0, 0, 0, 0);
}

/* For a test of what is assumed of a runtime's object. If it fails, the tool doubts what follows.
 */
INLINE bool is_as_assumed(bool holds, const char *object)
{
   if (!holds)
      request1(REQUEST_UNKNOWN_LAYOUT, (Word)object);
   return holds;
}

#endif
