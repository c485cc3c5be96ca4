/* System calls: their buffers, and those that order threads or end the checking.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_KERNEL_SYSTEM_CALL_H
#define SFGRIND_KERNEL_SYSTEM_CALL_H

void system_calls_register(void);

#endif
