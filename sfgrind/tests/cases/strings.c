/* The string functions that glibc has in vector form spare the neighbours of their operands.
   SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0
// forms: source
// flags: -fno-builtin
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier)
#include "two_sides.h"
#include <string.h>
#include <wchar.h>

enum { MARGIN = 130, LONGEST = 70, ROOM = 2 * MARGIN + 2 * LONGEST };

/* `from` is a text of `length` letters. `to` is another, with room to append the first. */
static size_t length;
static char bytes[2][ROOM], *const from = bytes[0] + MARGIN, *const to = bytes[1] + MARGIN;
static wchar_t wides[2][ROOM];
static wchar_t *const wide_from = wides[0] + MARGIN, *const wide_to = wides[1] + MARGIN;

static void set_length(size_t letters)
{
   length = letters;
   for (size_t i = 0; i <= length; i++)
      wide_from[i] = wide_to[i] = (unsigned char)(from[i] = to[i] = i < length ? 'a' : 0);
}

static void write_neighbours(void)
{
   for (size_t i = 0; i < ROOM; i++) {
      if (i < MARGIN || i > MARGIN + length)
         wides[0][i] = bytes[0][i] = 'z';
      if (i < MARGIN || i > MARGIN + 2 * length)
         wides[1][i] = bytes[1][i] = 'z';
   }
}

static void beside_neighbours(Side *calls)
{
   for (size_t letters = 1; letters < LONGEST; letters += 1 + letters / 4) {
      set_length(letters);
      in_tasks(write_neighbours, calls);
   }
}

// NOLINTBEGIN(clang-analyzer-security.insecureAPI.strcpy)
static void call_narrow(void)
{
   size_t size = length + 1;
   REQUIRE(strlen(from) == length && strnlen(from, ROOM) == length);
   REQUIRE(!strchr(from, 'z') && !strrchr(from, 'z') && strchrnul(from, 'z') == from + length);
   REQUIRE(!memchr(from, 'z', size) && !memrchr(from, 'z', size));
   REQUIRE(rawmemchr(from, 0) == from + length && !strstr(from, "az") && !strpbrk(from, "yz"));
   REQUIRE(strspn(from, "ab") == length && strcspn(from, "yz") == length);
   REQUIRE(!strcmp(from, to) && !strncmp(from, to, ROOM) && !memcmp(from, to, size));
   REQUIRE(!strcasecmp(from, to) && !strncasecmp(from, to, ROOM));
   REQUIRE(memset(to, 0, size) == to && mempcpy(to, from, size) == to + size);
   REQUIRE(memcpy(to, from, size) == to && memmove(to, from, size) == to);
   REQUIRE(strcpy(to, from) == to && strcat(to, from) == to && strlen(to) == 2 * length);
   REQUIRE(stpcpy(to, from) == to + length && strncat(to, from, ROOM) == to);
   REQUIRE(strncpy(to, from, 2 * length) == to && stpncpy(to, from, 2 * length) == to + length);
}
// NOLINTEND(clang-analyzer-security.insecureAPI.strcpy)

void narrow_functions_clean(void)
{
   beside_neighbours(call_narrow);
}

/* Shows the result and all of `wide_to`, to be compared with a plain run's, and resets it. */
static void show(const wchar_t *result)
{
   printf("%td ", result - wide_to);
   for (size_t i = 0; i <= 2 * length; i++) {
      putchar(wide_to[i] ? wide_to[i] : '0');
      wide_to[i] = i == length ? 0 : 'b';
   }
   putchar('\n');
}

static void call_wide(void)
{
   size_t size = length + 1;
   REQUIRE(wcslen(wide_from) == length && wcsnlen(wide_from, ROOM) == length);
   REQUIRE(!wcschr(wide_from, 'z') && !wcsrchr(wide_from, 'z') && !wmemchr(wide_from, 'z', size));
   REQUIRE(!wcscmp(wide_from, wide_to) && !wcsncmp(wide_from, wide_to, ROOM));
   REQUIRE(!wmemcmp(wide_from, wide_to, size));
   show(wmemset(wide_to, 'c', 2 * length + 1));
   show(wcscpy(wide_to, wide_from));
   show(wcpcpy(wide_to, wide_from));
   show(wcscat(wide_to, wide_from));
   for (size_t most = 0; most <= 2 * length; most += 1 + length / 3) {
      show(wcsncpy(wide_to, wide_from, most));
      show(wcpncpy(wide_to, wide_from, most));
      show(wcsncat(wide_to, wide_from, most));
   }
}

void wide_functions_clean(void)
{
   beside_neighbours(call_wide);
}

#define BESIDE_THE_TERMINATOR(call) \
   (set_length(9), SFGRIND_SPAWN_CALL(write_terminator, NULL), (void)(call), SFGRIND_SYNC())

static void write_terminator(void *unused)
{
   (void)unused;
   wide_from[length] = 0; // RACE
}

void wide_copies_read_the_terminator_race(void)
{
   BESIDE_THE_TERMINATOR(wcscpy(wide_to, wide_from));      // RACE
   BESIDE_THE_TERMINATOR(wcpcpy(wide_to, wide_from));      // RACE
   BESIDE_THE_TERMINATOR(wcscat(wide_to, wide_from));      // RACE
   BESIDE_THE_TERMINATOR(wcsncpy(wide_to, wide_from, 10)); // RACE
   BESIDE_THE_TERMINATOR(wcpncpy(wide_to, wide_from, 10)); // RACE
   BESIDE_THE_TERMINATOR(wcsncat(wide_to, wide_from, 10)); // RACE
}
