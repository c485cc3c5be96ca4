/* Allocators with interfaces of their own: tbbmalloc, jemalloc, tcmalloc and mimalloc.
 *
 * Valgrind already sends their malloc and free to the tool's heap. A program may free with one
 * interface what it got from the other, so the rest is replaced too. Helpers are inlined, since a
 * block is laid to the first frame that is no replacement's.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/library.h"

#include <errno.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>

enum { PAGE = 4096, TOO_LARGE = -1 };

#define LIBTBBMALLOC libtbbmallocZaZdsoZa
#define LIBJEMALLOC libjemallocZaZdsoZa
#define LIBTCMALLOC libtcmallocZaZdsoZa
#define LIBMIMALLOC libmimallocZaZdsoZa

#define QUOTED(name) #name
#define QUOTE(name) QUOTED(name)
#define REPLACEMENT(soname, name) I_REPLACE_SONAME_FNNAME_ZU(soname, name)

/* In the library, or in the program itself. `outcome` is an expression of the words a to f. */
#define REPLACE(soname, name, outcome) \
   Word REPLACEMENT(soname, name)(Word a, Word b, Word c, Word d, Word e, Word f) \
   { \
      (void)a, (void)b, (void)c, (void)d, (void)e, (void)f; \
      return (Word)(outcome); \
   } \
   Word REPLACEMENT(NONE, name)(Word, Word, Word, Word, Word, Word) \
      __attribute__((alias(QUOTE(REPLACEMENT(soname, name)))));

INLINE Word product(Word count, Word each)
{
   Word size;
   return __builtin_mul_overflow(count, each, &size) ? (Word)TOO_LARGE : size;
}

/* What the program holds may start inside the heap's block: see resize_at. */
static bool some_start_inside;

INLINE Word start_of(Word block)
{
   return some_start_inside ? request1(REQUEST_BLOCK_START, block) : block;
}

INLINE Word size_of(Word block)
{
   Word start = start_of(block);
   return start ? malloc_usable_size((void *)start) - (block - start) : 0;
}

INLINE Word release(Word block)
{
   free((void *)start_of(block));
   return 0;
}

INLINE Word fail(int error)
{
   errno = error;
   return 0;
}

INLINE Word allocate(Word size, Word alignment, bool zeroed)
{
   if (alignment & (alignment - 1))
      return fail(EINVAL);
   if ((intptr_t)size < 0)
      return fail(ENOMEM);
   if (alignment <= sizeof(Word))
      return (Word)(zeroed ? calloc(1, size) : malloc(size));
   void *block = memalign(alignment, size);
   return (Word)(block && zeroed ? memset(block, 0, size) : block);
}

INLINE Word move(Word old, Word block, Word size)
{
   if (block && old) {
      Word kept = size_of(old);
      memcpy((void *)block, (const void *)old, kept < size ? kept : size);
      release(old);
   }
   return block;
}

INLINE Word resize(Word old, Word size, Word alignment, bool zeroed)
{
   return move(old, allocate(size, alignment, zeroed), size);
}

INLINE Word resize_or_release(Word old, Word size, Word alignment)
{
   return size || !old ? resize(old, size, alignment, false) : release(old);
}

INLINE Word allocate_into(Word result, Word alignment, Word size)
{
   if (alignment < sizeof(Word) || alignment & (alignment - 1))
      return EINVAL;
   Word block = allocate(size, alignment, false);
   if (block)
      *(Word *)result = block;
   return block ? 0 : ENOMEM;
}

#define TBB(name, outcome) REPLACE(LIBTBBMALLOC, scalable_##name, outcome)
TBB(malloc, allocate(a, 0, false))
TBB(calloc, allocate(product(a, b), 0, true))
TBB(realloc, resize_or_release(a, b, 0))
TBB(free, release(a))
TBB(msize, size_of(a))
TBB(posix_memalign, allocate_into(a, b, c))
TBB(aligned_malloc, (a && b) ? allocate(a, b, false) : fail(EINVAL))
TBB(aligned_realloc, c ? resize_or_release(a, b, c) : fail(EINVAL))
TBB(aligned_free, release(a))

/* tbbmalloc's pools carve up memory that the program gives them. */
INLINE Word take_from_pool(const Call *call, Word old, Word size)
{
   Word block = invoke(call);
   if (old && (block || !size))
      request1(VG_USERREQ__FREELIKE_BLOCK, old);
   request3(VG_USERREQ__MALLOCLIKE_BLOCK, block, size, 0);
   return block;
}

WRAP(LIBTBBMALLOC, _ZN3rml11pool_mallocEPNS_10MemoryPoolEm, take_from_pool(call, 0, call->arg[1]))
WRAP(LIBTBBMALLOC, _ZN3rml19pool_aligned_mallocEPNS_10MemoryPoolEmm,
     take_from_pool(call, 0, call->arg[1]))
WRAP(LIBTBBMALLOC, _ZN3rml12pool_reallocEPNS_10MemoryPoolEPvm,
     take_from_pool(call, call->arg[1], call->arg[2]))
WRAP(LIBTBBMALLOC, _ZN3rml20pool_aligned_reallocEPNS_10MemoryPoolEPvmm,
     take_from_pool(call, call->arg[1], call->arg[2]))
WRAP(LIBTBBMALLOC, _ZN3rml9pool_freeEPNS_10MemoryPoolEPv,
     (request1(VG_USERREQ__FREELIKE_BLOCK, call->arg[1]), invoke(call)))

/* jemalloc's flags hold the alignment's logarithm, and whether to zero. */
#define JE_ALIGNMENT(flags) ((Word)1 << ((flags)&0x3F))
#define JE_ZEROED(flags) ((flags)&0x40)
/* A build may give every name a prefix. Rust's does. */
#define JE_PREFIXED(name, outcome) \
   REPLACE(LIBJEMALLOC, je_##name, outcome) REPLACE(LIBJEMALLOC, _rjem_##name, outcome)
#define JE(name, outcome) REPLACE(LIBJEMALLOC, name, outcome) JE_PREFIXED(name, outcome)
JE(mallocx, allocate(a, JE_ALIGNMENT(b), JE_ZEROED(b)))
JE(rallocx, resize(a, b, JE_ALIGNMENT(c), JE_ZEROED(c)))
JE(xallocx, size_of(a))
JE(sallocx, size_of(a))
JE(nallocx, a)
JE(dallocx, release(a))
JE(sdallocx, release(a))
JE_PREFIXED(malloc, allocate(a, 0, false))
JE_PREFIXED(calloc, allocate(product(a, b), 0, true))
JE_PREFIXED(realloc, resize_or_release(a, b, 0))
JE_PREFIXED(free, release(a))
JE_PREFIXED(posix_memalign, allocate_into(a, b, c))
JE_PREFIXED(aligned_alloc, allocate(b, a, false))
JE_PREFIXED(memalign, allocate(b, a, false))
JE_PREFIXED(valloc, allocate(a, PAGE, false))
JE_PREFIXED(malloc_usable_size, size_of(a))

/* tcmalloc's other functions are the standard ones under a second name. */
REPLACE(LIBTCMALLOC, tc_malloc_skip_new_handler, allocate(a, 0, false))
REPLACE(LIBTCMALLOC, tc_nallocx, a)
REPLACE(LIBTCMALLOC, MallocExtension_GetAllocatedSize, size_of(a))

/* tcmalloc sets itself up in its first malloc, and the start-up of 2.16 calls malloc until that
 * has happened. So its own is run first, past the replacement. Linked into the program, it has no
 * library to open, and its malloc is the global one. */
static Word start_tcmalloc(const Call *call)
{
   Word own_malloc = library_symbol(library_of(call->original.nraddr), "malloc");
   if (own_malloc)
      invoke(&(Call){.original = {own_malloc}, .arg = {1}});
   return invoke(call);
}

WRAP(LIBTCMALLOC, _ZN13TCMallocGuardC1Ev, start_tcmalloc(call))
WRAP(NONE, _ZN13TCMallocGuardC1Ev, start_tcmalloc(call))

INLINE Word copy_text(Word text, Word most)
{
   Word length = text ? strnlen((const char *)text, most) : 0;
   Word copy = text ? allocate(length + 1, 0, true) : 0;
   return copy ? (Word)memcpy((void *)copy, (const void *)text, length) : 0;
}

INLINE Word resize_or_lose(Word old, Word size)
{
   Word block = resize(old, size, 0, false);
   return block ? block : release(old);
}

/* It is the byte at the offset that is to be aligned. */
INLINE Word resize_at(Word old, Word size, Word alignment, Word offset, bool zeroed)
{
   if (!alignment || offset % alignment == 0 || (intptr_t)size <= 0)
      return resize(old, size, alignment, zeroed);
   some_start_inside = true;
   Word skipped = alignment - offset % alignment,
        outer = allocate(size + skipped, alignment, zeroed);
   return outer ? move(old, outer + skipped, size) : 0;
}

INLINE Word or_abort(Word block)
{
   if (!block)
      abort();
   return block;
}

#define MI(name, outcome) REPLACE(LIBMIMALLOC, mi_##name, outcome)
/* Each of these has a variant that takes a heap first. */
#define MI_AND_HEAP(name, outcome) \
   MI(name, outcome) MI(heap_##name, (a = b, b = c, c = d, d = e, e = f, outcome))
MI_AND_HEAP(malloc, allocate(a, 0, false))
MI_AND_HEAP(malloc_small, allocate(a, 0, false))
MI_AND_HEAP(zalloc, allocate(a, 0, true))
MI_AND_HEAP(calloc, allocate(product(a, b), 0, true))
MI_AND_HEAP(mallocn, allocate(product(a, b), 0, false))
MI_AND_HEAP(realloc, resize(a, b, 0, false))
MI_AND_HEAP(reallocn, resize(a, product(b, c), 0, false))
MI_AND_HEAP(reallocf, resize_or_lose(a, b))
MI_AND_HEAP(rezalloc, resize(a, b, 0, true))
MI_AND_HEAP(recalloc, resize(a, product(b, c), 0, true))
MI_AND_HEAP(strdup, copy_text(a, PTRDIFF_MAX))
MI_AND_HEAP(strndup, copy_text(a, b))
MI_AND_HEAP(realpath, realpath((const char *)a, (char *)b))
MI_AND_HEAP(malloc_aligned, allocate(a, b, false))
MI_AND_HEAP(zalloc_aligned, allocate(a, b, true))
MI_AND_HEAP(calloc_aligned, allocate(product(a, b), c, true))
MI_AND_HEAP(realloc_aligned, resize(a, b, c, false))
MI_AND_HEAP(rezalloc_aligned, resize(a, b, c, true))
MI_AND_HEAP(recalloc_aligned, resize(a, product(b, c), d, true))
MI_AND_HEAP(malloc_aligned_at, resize_at(0, a, b, c, false))
MI_AND_HEAP(zalloc_aligned_at, resize_at(0, a, b, c, true))
MI_AND_HEAP(calloc_aligned_at, resize_at(0, product(a, b), c, d, true))
MI_AND_HEAP(realloc_aligned_at, resize_at(a, b, c, d, false))
MI_AND_HEAP(rezalloc_aligned_at, resize_at(a, b, c, d, true))
MI_AND_HEAP(recalloc_aligned_at, resize_at(a, product(b, c), d, e, true))
MI(zalloc_small, allocate(a, 0, true))
MI(expand, (b <= size_of(a) ? a : 0))
MI(usable_size, size_of(a))
MI(malloc_size, size_of(a))
MI(malloc_usable_size, size_of(a))
MI(good_size, a)
MI(free, release(a))
MI(cfree, release(a))
MI(free_size, release(a))
MI(free_aligned, release(a))
MI(free_size_aligned, release(a))
MI(posix_memalign, allocate_into(a, b, c))
MI(memalign, allocate(b, a, false))
MI(aligned_alloc, allocate(b, a, false))
MI(valloc, allocate(a, PAGE, false))
MI(reallocarray, resize(a, product(b, c), 0, false))
MI(new, or_abort(allocate(a, 0, false)))
MI(new_n, or_abort(allocate(product(a, b), 0, false)))
MI(new_aligned, or_abort(allocate(a, b, false)))
MI(new_nothrow, allocate(a, 0, false))
MI(new_aligned_nothrow, allocate(a, b, false))
MI(new_realloc, or_abort(resize(a, b, 0, false)))
MI(new_reallocn, or_abort(resize(a, product(b, c), 0, false)))
MI(heap_alloc_new, or_abort(allocate(b, 0, false)))
MI(heap_alloc_new_n, or_abort(allocate(product(b, c), 0, false)))
