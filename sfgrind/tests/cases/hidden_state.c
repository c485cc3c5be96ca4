/* What libc's functions keep between calls.
   SPDX-License-Identifier: GPL-2.0-or-later */
// builds: gcc-O0
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier)
#include "two_sides.h"
#include <locale.h>
#include <pwd.h>
#include <search.h>
#include <time.h>

static volatile double drawn;

static void draw_real(void)
{
   drawn = drand48(); // RACE
}

static void draw_integer(void)
{
   lrand48(); // RACE
}

void generator_race(void)
{
   on_threads(draw_real, draw_integer);
}

static void read_variable(void)
{
   REQUIRE(!getenv("SFGRIND_UNSET")); // RACE
}

static void set_variable(void)
{
   setenv("SFGRIND_SET", "1", 1); // RACE
}

void environment_race(void)
{
   on_threads(read_variable, set_variable);
}

static void ask_locale(void)
{
   setlocale(LC_ALL, NULL); // RACE
}

static void set_locale(void)
{
   setlocale(LC_ALL, "C"); // RACE
}

void locale_race(void)
{
   on_threads(ask_locale, set_locale);
}

static void look_up_root(void)
{
   getpwuid(0); // RACE
}

static void look_up_other(void)
{
   getpwuid(1); // RACE
}

void static_result_race(void)
{
   on_threads(look_up_root, look_up_other);
}

static void find_entry(void)
{
   hsearch((ENTRY){"a", NULL}, FIND); // RACE
}

static void add_entry(void)
{
   hsearch((ENTRY){"b", NULL}, ENTER); // RACE
}

void hash_table_race(void)
{
   hcreate(9);
   on_threads(find_entry, add_entry);
}

static void only_read(void)
{
   read_variable();
   ask_locale();
   find_entry();
   printf("%.17g\n", erand48((unsigned short[]){1, 2, 3}));
   localtime_r(&(time_t){0}, &(struct tm){0});
}

void readers_clean(void)
{
   hcreate(9);
   set_variable();
   on_threads(only_read, only_read);
}

static void draw_under_lock(void)
{
   static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
   pthread_mutex_lock(&lock);
   draw_real();
   pthread_mutex_unlock(&lock);
}

static void print_draws(void)
{
   unsigned short seed[] = {4, 5, 6};
   printf("%.17g\n", drand48());
   printf("%ld\n", lrand48());
   printf("%ld\n", mrand48());
   printf("%ld\n", nrand48(seed));
   printf("%ld\n", jrand48(seed));
}

void generator_gives_its_usual_numbers_clean(void)
{
   print_draws();
   srand48(7);
   on_threads(draw_under_lock, draw_under_lock);
   print_draws();
   printf("%d\n", seed48((unsigned short[]){1, 2, 3})[1]);
   print_draws();
   lcong48((unsigned short[]){1, 2, 3, 4, 5, 6, 7});
   print_draws();
}
