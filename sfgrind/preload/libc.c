/* What else the tool must know of libc: state that is not thread-safe, buffers that the program
 * lends to stdio, and the stacks of coroutines.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/wrap.h"

#include <string.h>
#include <ucontext.h>

/* These stand for the real state, among libc's silent data, and are named in reports. */
static char strtok_state, broken_down_time, time_text;

INLINE void write_state(const char *state)
{
   request1(REQUEST_WRITE_STATE, (Word)state);
}

/* strtok itself is checked: it writes to its caller's text. */
char *I_REPLACE_SONAME_FNNAME_ZU(LIBC, strtok)(char *text, const char *separators)
{

   static char *rest;
   write_state(&strtok_state);
   return strtok_r(text, separators, &rest);
}

WRAP(LIBC, localtime, (write_state(&broken_down_time), invoke(call)))
WRAP(LIBC, gmtime, (write_state(&broken_down_time), invoke(call)))
WRAP(LIBC, asctime, (write_state(&time_text), invoke(call)))
WRAP(LIBC, ctime, (write_state(&time_text), invoke(call)))

static Word lend_buffer(const Call *call, Word size)
{
   if (call->arg[1])
      request3(VG_USERREQ__SFGRIND_BENIGN, call->arg[1], size, 0);
   return invoke(call);
}

WRAP(LIBC, setvbuf, lend_buffer(call, call->arg[3]))
WRAP(LIBC, setbuffer, lend_buffer(call, call->arg[2]))

static Word make_context(const Call *call, const ucontext_t *to)
{
   request3(REQUEST_STACK, (Word)to->uc_stack.ss_sp, to->uc_stack.ss_size, 0);
   return invoke(call);
}

WRAP(LIBC, makecontext, make_context(call, (const ucontext_t *)call->arg[0]))
