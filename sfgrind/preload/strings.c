/* String functions that touch exactly the bytes they are defined to. glibc's read whole vectors,
 * past the end and before the start, which would race with a neighbour's writes.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/wrap.h"

#include <ctype.h>
#include <locale.h>
#include <stdlib.h>
#include <wchar.h>

#define REPLACE(name) I_REPLACE_SONAME_FNNAME_ZU(LIBC, name)

#define DEFINE_SCANS(Char, prefix) \
   INLINE size_t prefix##length(const Char *text, size_t most) \
   { \
      size_t count = 0; \
      while (count < most && text[count]) \
         count++; \
      return count; \
   } \
   INLINE const Char *prefix##find_or_end(const Char *text, Char wanted) \
   { \
      while (*text && *text != wanted) \
         text++; \
      return text; \
   } \
   INLINE void *prefix##find(const Char *text, Char wanted) \
   { \
      text = prefix##find_or_end(text, wanted); \
      return *text == wanted ? (void *)text : NULL; \
   } \
   INLINE void *prefix##find_last(const Char *text, Char wanted) \
   { \
      const Char *last = NULL; \
      do \
         last = *text == wanted ? text : last; \
      while (*text++); \
      return (void *)last; \
   } \
   INLINE void *prefix##search(const Char *memory, Char wanted, size_t size) \
   { \
      for (; size; size--, memory++) \
         if (*memory == wanted) \
            return (void *)memory; \
      return NULL; \
   } \
   INLINE long prefix##compare(const Char *a, const Char *b, size_t most, bool stop_at_end) \
   { \
      for (; most; most--, a++, b++) \
         if (*a != *b || (stop_at_end && !*a)) \
            return (long)*a - (long)*b; \
      return 0; \
   } \
   /* Writes no terminator, and returns the length. */ \
   INLINE size_t prefix##copy(Char to[], const Char *from, size_t most) \
   { \
      size_t count = 0; \
      for (; count < most && from[count]; count++) \
         to[count] = from[count]; \
      return count; \
   } \
   /* These two return the end of the copied text. */ \
   INLINE void *prefix##copy_whole(Char to[], const Char *from, size_t most) \
   { \
      to += prefix##copy(to, from, most); \
      *to = 0; \
      return to; \
   } \
   INLINE void *prefix##copy_padded(Char to[], const Char *from, size_t size) \
   { \
      size_t copied = prefix##copy(to, from, size); \
      for (size_t i = copied; i < size; i++) \
         to[i] = 0; \
      return to + copied; \
   } \
   INLINE void *prefix##append(Char to[], const Char *from, size_t most) \
   { \
      prefix##copy_whole(to + prefix##length(to, SIZE_MAX), from, most); \
      return to; \
   }

typedef unsigned char Byte;
DEFINE_SCANS(Byte, byte_)
DEFINE_SCANS(wchar_t, wide_)

/* The tool does not check a load of the preload's that has this otherwise useless prefix. */
INLINE Word peek(const Byte *at)
{
   Word word;
   __asm__("ds movq %1, %0" : "=r"(word) : "m"(*(const Byte(*)[sizeof word])at));
   return word;
}

INLINE Word load(const Byte *at)
{
   typedef Word Unaligned __attribute__((aligned(1), may_alias));
   return *(const volatile Unaligned *)at;
}

INLINE bool has_zero_byte(Word word)
{
   return (word - UINTPTR_MAX / 0xFF) & ~word & UINTPTR_MAX / 0xFF * 0x80;
}

INLINE bool may_peek(const Byte *at)
{
   enum { PAGE = 4096 };
   return (Word)at % PAGE <= PAGE - sizeof(Word);
}

/* These go a word at a time for as long as a peek shows that all its bytes are to be read. The load
 * that follows must be used, or Valgrind would drop it. */
INLINE long compare(const Byte *a, const Byte *b, size_t most, bool stop_at_end)
{
   for (; most >= sizeof(Word) && may_peek(a) && may_peek(b);
        most -= sizeof(Word), a += sizeof(Word), b += sizeof(Word))
      if (peek(a) != peek(b) || (stop_at_end && has_zero_byte(peek(a))) || load(a) != load(b))
         break;
   return byte_compare(a, b, most, stop_at_end);
}

INLINE size_t count_before(const Byte *text, Byte wanted, size_t most)
{
   Word pattern = UINTPTR_MAX / 0xFF * wanted;
   for (size_t count = 0;;) {
      while (most - count >= sizeof(Word) && may_peek(text + count)
             && !has_zero_byte(peek(text + count) ^ pattern) && load(text + count) != pattern)
         count += sizeof(Word);
      for (size_t end = count + sizeof(Word); count < end; count++)
         if (count == most || text[count] == wanted)
            return count;
   }
}

INLINE void *search(const Byte *memory, Byte wanted, size_t size)
{
   size_t count = count_before(memory, wanted, size);
   return count < size ? (void *)(memory + count) : NULL;
}

INLINE int sign(long difference)
{
   return (difference > 0) - (difference < 0);
}

INLINE int compare_folded(const Byte *a, const Byte *b, size_t most, locale_t locale)
{
   for (; most; most--, a++, b++) {
      int difference =
         locale ? tolower_l(*a, locale) - tolower_l(*b, locale) : tolower(*a) - tolower(*b);
      if (difference || !*a)
         return difference;
   }
   return 0;
}

INLINE size_t span(const Byte *text, const Byte *set, bool of_members)
{
   size_t count = 0;
   while (text[count] && (*byte_find_or_end(set, text[count]) != 0) == of_members)
      count++;
   return count;
}

INLINE void *find_break(const Byte *text, const Byte *set)
{
   text += span(text, set, false);
   return *text ? (void *)text : NULL;
}

INLINE void *search_backwards(const Byte *memory, Byte wanted, size_t size)
{
   while (size--)
      if (memory[size] == wanted)
         return (void *)&memory[size];
   return NULL;
}

INLINE void *find_text(const Byte *text, const Byte *wanted)
{
   size_t length = byte_length(wanted, SIZE_MAX);
   while (byte_compare(text, wanted, length, true))
      if (!*text++)
         return NULL;
   return (void *)text;
}

INLINE void *duplicate(const Byte *text, size_t most)
{
   size_t length = byte_length(text, most);
   Byte *copy = malloc(length + 1);
   if (copy)
      byte_copy_whole(copy, text, length);
   return copy;
}

#define DEFINE(Result, name, parameters, value) \
   Result REPLACE(name) parameters /* NOLINT(bugprone-macro-parentheses): a parameter list */ \
   { \
      return value; \
   }

/* clang-format off */
DEFINE(size_t, strlen, (const Byte *s), count_before(s, 0, SIZE_MAX))
DEFINE(size_t, strnlen, (const Byte *s, size_t n), count_before(s, 0, n))
DEFINE(void *, strchr, (const Byte *s, int c), byte_find(s, c))
DEFINE(const void *, strchrnul, (const Byte *s, int c), byte_find_or_end(s, c))
DEFINE(void *, strrchr, (const Byte *s, int c), byte_find_last(s, c))
DEFINE(void *, memchr, (const Byte *s, int c, size_t n), search(s, c, n))
DEFINE(void *, rawmemchr, (const Byte *s, int c), search(s, c, SIZE_MAX))
DEFINE(void *, memrchr, (const Byte *s, int c, size_t n), search_backwards(s, c, n))
DEFINE(int, strcmp, (const Byte *a, const Byte *b), (int)compare(a, b, SIZE_MAX, true))
DEFINE(int, strncmp, (const Byte *a, const Byte *b, size_t n), (int)compare(a, b, n, true))
DEFINE(int, memcmp, (const Byte *a, const Byte *b, size_t n), (int)compare(a, b, n, false))
DEFINE(int, __memcmpeq, (const Byte *a, const Byte *b, size_t n), (int)compare(a, b, n, false))
DEFINE(int, strcasecmp, (const Byte *a, const Byte *b), compare_folded(a, b, SIZE_MAX, 0))
DEFINE(int, strncasecmp, (const Byte *a, const Byte *b, size_t n), compare_folded(a, b, n, 0))
DEFINE(int, strcasecmp_l, (const Byte *a, const Byte *b, locale_t l), compare_folded(a, b, SIZE_MAX, l))
DEFINE(int, strncasecmp_l, (const Byte *a, const Byte *b, size_t n, locale_t l), compare_folded(a, b, n, l))
DEFINE(void *, strcpy, (Byte *to, const Byte *s), (byte_copy_whole(to, s, SIZE_MAX), to))
DEFINE(void *, stpcpy, (Byte *to, const Byte *s), byte_copy_whole(to, s, SIZE_MAX))
DEFINE(void *, strncpy, (Byte *to, const Byte *s, size_t n), (byte_copy_padded(to, s, n), to))
DEFINE(void *, stpncpy, (Byte *to, const Byte *s, size_t n), byte_copy_padded(to, s, n))
DEFINE(void *, strcat, (Byte *to, const Byte *s), byte_append(to, s, SIZE_MAX))
DEFINE(void *, strncat, (Byte *to, const Byte *s, size_t n), byte_append(to, s, n))
DEFINE(size_t, strspn, (const Byte *s, const Byte *set), span(s, set, true))
DEFINE(size_t, strcspn, (const Byte *s, const Byte *set), span(s, set, false))
DEFINE(void *, strpbrk, (const Byte *s, const Byte *set), find_break(s, set))
DEFINE(void *, strstr, (const Byte *s, const Byte *wanted), find_text(s, wanted))
/* These two are replaced so that their blocks count as the caller's, not as libc's own. */
DEFINE(void *, strdup, (const Byte *s), duplicate(s, SIZE_MAX))
DEFINE(void *, strndup, (const Byte *s, size_t n), duplicate(s, n))
DEFINE(size_t, wcslen, (const wchar_t *s), wide_length(s, SIZE_MAX))
DEFINE(size_t, wcsnlen, (const wchar_t *s, size_t n), wide_length(s, n))
DEFINE(void *, wcschr, (const wchar_t *s, wchar_t c), wide_find(s, c))
DEFINE(void *, wcsrchr, (const wchar_t *s, wchar_t c), wide_find_last(s, c))
DEFINE(void *, wmemchr, (const wchar_t *s, wchar_t c, size_t n), wide_search(s, c, n))
DEFINE(int, wcscmp, (const wchar_t *a, const wchar_t *b), sign(wide_compare(a, b, SIZE_MAX, true)))
DEFINE(int, wcsncmp, (const wchar_t *a, const wchar_t *b, size_t n), sign(wide_compare(a, b, n, true)))
DEFINE(int, wmemcmp, (const wchar_t *a, const wchar_t *b, size_t n), sign(wide_compare(a, b, n, false)))
DEFINE(void *, wcscpy, (wchar_t *to, const wchar_t *s), (wide_copy_whole(to, s, SIZE_MAX), to))
DEFINE(void *, wcpcpy, (wchar_t *to, const wchar_t *s), wide_copy_whole(to, s, SIZE_MAX))
DEFINE(void *, wcsncpy, (wchar_t *to, const wchar_t *s, size_t n), (wide_copy_padded(to, s, n), to))
DEFINE(void *, wcpncpy, (wchar_t *to, const wchar_t *s, size_t n), wide_copy_padded(to, s, n))
DEFINE(void *, wcscat, (wchar_t *to, const wchar_t *s), wide_append(to, s, SIZE_MAX))
DEFINE(void *, wcsncat, (wchar_t *to, const wchar_t *s, size_t n), wide_append(to, s, n))
/* clang-format on */
