/* flock, and the locks of open file descriptions.
   SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier)
#include "two_sides.h"
#include <fcntl.h>
#include <sys/file.h>

static volatile int total;
static int common;

static int open_anew(void)
{
   char path[32];
   snprintf(path, sizeof path, "/proc/self/fd/%d", common);
   return open(path, O_RDWR);
}

static void on_a_new_file(Side *first, Side *second)
{
   common = fileno(tmpfile());
   on_threads(first, second);
}

static void lock_range(int file, short type, off_t length)
{
   REQUIRE(!fcntl(file, F_OFD_SETLKW, &(struct flock){.l_type = type, .l_len = length}));
}

static void add_until_unlocked(void)
{
   int file = open_anew();
   flock(file, LOCK_EX);
   linger();
   linger();
   total++;
   flock(file, LOCK_UN);
}

static void read_until_closed(void)
{
   int file = open_anew();
   flock(file, LOCK_SH);
   int copy = dup(file);
   close(file);
   printf("%d\n", total > 9);
   close(copy);
}

static void add_in_range(void)
{
   int file = open_anew();
   lock_range(file, F_WRLCK, 8);
   total++;
   lock_range(file, F_UNLCK, 8);
}

void own_descriptors_clean(void)
{
   on_a_new_file(add_until_unlocked, add_until_unlocked);
   on_a_new_file(add_until_unlocked, read_until_closed);
   on_a_new_file(read_until_closed, add_until_unlocked);
   on_a_new_file(add_in_range, add_in_range);
}

static void add_through_common(void)
{
   flock(common, LOCK_EX);
   total++; // RACE
   flock(common, LOCK_UN);
}

void one_descriptor_excludes_nothing_race(void)
{
   on_a_new_file(add_through_common, add_through_common);
}

static void add_after_close(void)
{
   int file = open_anew();
   flock(file, LOCK_EX);
   close(file);
   total++; // RACE
}

void close_ends_the_section_race(void)
{
   on_a_new_file(add_after_close, add_after_close);
}

// races-in: add_*
void two_families_race(void)
{
   on_a_new_file(add_in_range, add_until_unlocked);
}

static void lock_longer_range(void)
{
   int file = open_anew();
   lock_range(file, F_WRLCK, 16);
   close(file);
}

void different_ranges_unchecked(void)
{
   on_a_new_file(add_in_range, lock_longer_range);
}
