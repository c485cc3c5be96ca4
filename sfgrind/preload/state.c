/* The functions of libc and libstdc++ that their manuals call unsafe in threads. Their real state
 * is among the libraries' silent data, so each call tells the tool which it uses.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/state.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

#define STATE(name, words) static const char name[] = words;
#define WRITES(function, state) \
   WRAP(LIBC, function, (write_state(state, call->caller), invoke(call)))
#define REPLACE(function) I_REPLACE_SONAME_FNNAME_ZU(LIBC, function)
#define CALLER ((Word)__builtin_return_address(0))

/* Inlined, for the tool looks for the caller just beyond the wrapper. */
INLINE Word use_state(const Call *call, const char *state, bool writes)
{
   if (writes)
      write_state(state, call->caller);
   else
      read_state(state);
   return invoke(call);
}

/* strtok itself is checked: it writes to its caller's text. */
char *REPLACE(strtok)(char *text, const char *separators)
{
   static char *rest;
   write_state("the state of strtok", CALLER);
   return strtok_r(text, separators, &rest);
}

STATE(broken_down_time, "the result of localtime and gmtime")
STATE(time_text, "the result of asctime and ctime")
WRITES(localtime, broken_down_time)
WRITES(gmtime, broken_down_time)
WRITES(asctime, time_text)
WRAP(LIBC, ctime, (write_state(broken_down_time, call->caller), use_state(call, time_text, true)))
WRITES(getdate, "the result of getdate")

/* getenv has its wrapper in gomp_library.c. */
__attribute__((visibility("hidden"))) const char environment_state[] = "the environment";
WRITES(setenv, environment_state)
WRITES(putenv, environment_state)
WRITES(unsetenv, environment_state)
WRITES(clearenv, environment_state)

WRAP(LIBC, setlocale, use_state(call, "the global locale", call->arg[1]))

STATE(hash_table, "the table of hsearch")
WRITES(hcreate, hash_table)
WRITES(hdestroy, hash_table)
WRAP(LIBC, hsearch, use_state(call, hash_table, (int)call->arg[2] == ENTER))

#define HAS_STATIC_RESULT(function) WRITES(function, "the result of " #function)
HAS_STATIC_RESULT(getpwnam)
HAS_STATIC_RESULT(getpwuid)
HAS_STATIC_RESULT(getgrnam)
HAS_STATIC_RESULT(getgrgid)
HAS_STATIC_RESULT(getspnam)
HAS_STATIC_RESULT(gethostbyname)
HAS_STATIC_RESULT(gethostbyname2)
HAS_STATIC_RESULT(gethostbyaddr)
HAS_STATIC_RESULT(getnetbyname)
HAS_STATIC_RESULT(getnetbyaddr)
HAS_STATIC_RESULT(getprotobyname)
HAS_STATIC_RESULT(getprotobynumber)
HAS_STATIC_RESULT(getservbyname)
HAS_STATIC_RESULT(getservbyport)
HAS_STATIC_RESULT(getmntent)
HAS_STATIC_RESULT(getlogin)
HAS_STATIC_RESULT(ttyname)
HAS_STATIC_RESULT(ptsname)
HAS_STATIC_RESULT(l64a)
WRAP(LIBC, tmpnam, call->arg[0] ? invoke(call) : use_state(call, "the result of tmpnam", true))

#define HAS_CURSOR(entry) \
   STATE(entry##_cursor, "the position of get" #entry) \
   WRITES(set##entry, entry##_cursor) \
   WRITES(get##entry, entry##_cursor) \
   WRITES(end##entry, entry##_cursor)
HAS_CURSOR(pwent)
HAS_CURSOR(grent)
HAS_CURSOR(hostent)
HAS_CURSOR(netent)
HAS_CURSOR(protoent)
HAS_CURSOR(servent)
HAS_CURSOR(utent)

/* No wrapper can return a double, so this whole family is replaced. Those that are given a seed
 * only read the generator's parameters. */
STATE(generator_state, "the state of drand48 and its kin")
STATE(generator_parameters, "the parameters of erand48 and its kin")
static struct drand48_data generator;

#define DRAWS(type, function, with_seed) \
   type REPLACE(function)(void) \
   { \
      type result; \
      write_state(generator_state, CALLER); \
      function##_r(&generator, &result); \
      return result; \
   } \
   type REPLACE(with_seed)(unsigned short seed[3]) \
   { \
      type result; \
      read_state(generator_parameters); \
      with_seed##_r(seed, &generator, &result); \
      return result; \
   }
DRAWS(double, drand48, erand48)
DRAWS(long, lrand48, nrand48)
DRAWS(long, mrand48, jrand48)

void REPLACE(srand48)(long seed)
{
   write_state(generator_state, CALLER);
   srand48_r(seed, &generator);
}

unsigned short *REPLACE(seed48)(unsigned short seed[3])
{
   write_state(generator_state, CALLER);
   seed48_r(seed, &generator);
   return generator.__old_x;
}

void REPLACE(lcong48)(unsigned short parameters[7])
{
   write_state(generator_state, CALLER);
   write_state(generator_parameters, CALLER);
   lcong48_r(parameters, &generator);
}

/* libstdc++'s ABI: a stream's basic_ios is a virtual base, and a buffer's six pointers follow its
 * table of methods. */
enum { BASE_OFFSET_SLOT = -3, BUFFER_IN_IOS = 232, POINTERS_IN_BUFFER = 6 };

static void expose_stream(const char *stream, const char *name)
{
   if (!stream)
      return;
   const char *ios = stream + (*(const ptrdiff_t *const *)stream)[BASE_OFFSET_SLOT];
   Word buffer = *(const Word *)(ios + BUFFER_IN_IOS);
   if (buffer)
      request3(REQUEST_UNGUARDED, buffer + sizeof(Word), POINTERS_IN_BUFFER * sizeof(Word),
               (Word)name);
}

#define EXPOSE(symbol, name) \
   do { \
      extern const char(symbol)[] __attribute__((weak)); \
      expose_stream(symbol, "the buffer of std::" name " after sync_with_stdio(false)"); \
   } while (0)

/* The standard streams then leave stdio, and its locks, for buffers of their own. */
static Word sync_with_stdio(const Call *call)
{
   Word was_in_step = invoke(call);
   if ((bool)(was_in_step & 1) && !(call->arg[0] & 1)) {
      EXPOSE(_ZSt3cin, "cin");
      EXPOSE(_ZSt4cout, "cout");
      EXPOSE(_ZSt4cerr, "cerr and std::clog");
      EXPOSE(_ZSt4wcin, "wcin");
      EXPOSE(_ZSt5wcout, "wcout");
      EXPOSE(_ZSt5wcerr, "wcerr and std::wclog");
   }
   return was_in_step;
}

WRAP(libstdcZpZpZa, _ZNSt8ios_base15sync_with_stdioEb, sync_with_stdio(call))
