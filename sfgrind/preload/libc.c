/* What else the tool must know of libc: stdio's locks and lent buffers, work for its own threads,
 * and the stacks of coroutines.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#include "preload/locks.h"

#include <stdio.h>
#include <ucontext.h>

#define LIBRT librtZdsoZa

/* putc_unlocked and its kin are inlined, and touch what other threads touch under stdio's own,
 * unseen, taking of the same lock. */
static void exempt_stream(const FILE *stream)
{
   request3(VG_USERREQ__SFGRIND_BENIGN, (Word)stream, sizeof(FILE), 0);
   if (stream->_IO_buf_base)
      request3(VG_USERREQ__SFGRIND_BENIGN, (Word)stream->_IO_buf_base,
               stream->_IO_buf_end - stream->_IO_buf_base, 0);
}

static Word lock_stream(const Call *call, bool may_fail)
{
   Word result = invoke(call);
   if (!may_fail || (int)result == 0) {
      tell(REQUEST_LOCKED, call, 0, LOCK_EXCLUSIVE);
      exempt_stream((const FILE *)call->arg[0]);
   }
   return result;
}

/* The buffer may be new. */
static Word unlock_stream(const Call *call)
{
   exempt_stream((const FILE *)call->arg[0]);
   return tell_then_call(REQUEST_UNLOCKING, call);
}

WRAP(LIBC, flockfile, lock_stream(call, false))
WRAP(LIBC, ftrylockfile, lock_stream(call, true))
WRAP(LIBC, funlockfile, unlock_stream(call))

/* Before glibc 2.34 these had a library of their own. */
#define WRAP_BACKGROUND(name) \
   WRAP(LIBC, name, (request(REQUEST_BACKGROUND_WORK), invoke(call))) \
   WRAP(LIBRT, name, (request(REQUEST_BACKGROUND_WORK), invoke(call)))
WRAP_BACKGROUND(aio_read)
WRAP_BACKGROUND(aio_write)
WRAP_BACKGROUND(aio_fsync)
WRAP_BACKGROUND(lio_listio)
WRAP(LIBC, getaddrinfo_a, (request(REQUEST_BACKGROUND_WORK), invoke(call)))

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
