/* The locks of flock and F_OFD_SETLK. They belong to an open file, so they exclude tasks that each
 * open the file themselves, and no others.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef SFGRIND_KERNEL_FILE_LOCK_H
#define SFGRIND_KERNEL_FILE_LOCK_H

#include "kernel/kernel_call.h"

/* For any call, as it begins and once it has succeeded. */
void file_lock_call(const KernelCall *call, bool has_succeeded);
void file_unlock(OpenFile *file);

#endif
