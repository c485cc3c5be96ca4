/* The system calls that make, use and close descriptors.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_KERNEL_DESCRIPTOR_CALL_H
#define SFGRIND_KERNEL_DESCRIPTOR_CALL_H

#include "kernel/kernel_call.h"

void descriptor_call_begins(KernelCall *call);
void descriptor_call_ended(const KernelCall *call);

#endif
