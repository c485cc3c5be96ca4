/* System V's message queues and semaphores. Each type of message in a queue is a channel, and so is
 * each semaphore in a set.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_KERNEL_SYSTEM_V_H
#define SFGRIND_KERNEL_SYSTEM_V_H

#include "kernel/kernel_call.h"

void system_v_call_begins(KernelCall *call);
void system_v_call_ended(const KernelCall *call);

#endif
