/* poll, select and epoll. To find a descriptor ready is to follow whatever made it so.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_KERNEL_READINESS_H
#define SFGRIND_KERNEL_READINESS_H

#include "kernel/kernel_call.h"

/* Each is for a call that has succeeded. */
void poll_returned(const KernelCall *call);
void select_returned(const KernelCall *call);
void epoll_changed(const KernelCall *call);
void epoll_returned(const KernelCall *call);

/* The program has found that there is something to read. */
void follow_readable(OpenFile *file, Int number);

void watches_drop(Watches *watches);

#endif
