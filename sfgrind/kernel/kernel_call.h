/* The system call that a thread is in.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_KERNEL_KERNEL_CALL_H
#define SFGRIND_KERNEL_KERNEL_CALL_H

#include "kernel/open_file.h"

enum { KERNEL_CALL_ARGUMENTS = 6 };

typedef struct {
   UInt number;
   UWord arg[KERNEL_CALL_ARGUMENTS];
   SysRes result;     /* once it has returned */
   OpenFile *file;    /* what it works on, held because the descriptor may be closed meanwhile */
   Channel *relaying; /* the source of a splice */
   XArray *sending;   /* see call_send */
   XArray *written;   /* of Range */
} KernelCall;

/* The running thread's. */
KernelCall *call_current(void);
/* A call that is restarted, or cut short by the thread's end, begins again without having ended. */
KernelCall *call_begin(UInt number, const UWord *args);
void call_end(KernelCall *call);
/* How many threads are in an accept on this socket. */
UInt calls_accepting_on(const OpenFile *listener);

/* Signals now, and again after each of the call's buffers is read: the receiver may reuse it. */
void call_send(KernelCall *call, Channel *channel, ChannelEvent event);
void call_send_again(const KernelCall *call);

static inline bool call_succeeded(const KernelCall *call)
{
   return !sr_isError(call->result);
}

static inline bool call_failed_with(const KernelCall *call, UWord error)
{
   return sr_isError(call->result) && sr_Err(call->result) == error;
}

/* The client's array, or NULL if it cannot be read. */
const void *client_array(UWord address, SizeT count, SizeT each);
#define CLIENT_ARRAY(type, address, count) \
   ((const type *)client_array(address, count, sizeof(type)))
/* The size of the client's string with its terminator, or 0 if it cannot be read. */
SizeT client_string_size(Addr start);

#endif
