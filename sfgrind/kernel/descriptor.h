/* The table of descriptors. Using one reads it and closing it writes it, so the two can race.
 *
 * Only the calls that make a channel are watched for new descriptors. Any other is found out by one
 * fstat, when its number is first used, or first used again after a close.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_KERNEL_DESCRIPTOR_H
#define SFGRIND_KERNEL_DESCRIPTOR_H

#include "kernel/open_file.h"

/* Takes the file over, which may be NULL. A number that was closed starts without history. */
void descriptor_install(Int number, OpenFile *file);
/* NULL if it is not open, or carries no order. */
OpenFile *descriptor_file(Int number);

void descriptor_use(Int number);
void descriptor_close(Int number);
void descriptors_close_range(UInt first, UInt last);

#endif
