/* Finding a socket's other end: a connection has a channel each way, and an address that takes
 * datagrams has one for all its senders.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_KERNEL_SOCKET_H
#define SFGRIND_KERNEL_SOCKET_H

#include "kernel/kernel_call.h"

/* `call->file` is the socket, and is not NULL, for each of these that acts on one. */
void socket_created(const KernelCall *call);
void socket_pair_created(const KernelCall *call);
void socket_named(const KernelCall *call); /* by bind or listen */
void socket_connecting(KernelCall *call);
void socket_connected(const KernelCall *call);
void socket_accepted(const KernelCall *call);

/* These take any file. The address is the client's, or 0. */
Channel *socket_channel_to(OpenFile *file, UWord address, UInt length);
Channel *socket_channel_in(OpenFile *file, Int number);

#endif
